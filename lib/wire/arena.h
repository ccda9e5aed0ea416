/* Memory that is freed all at once, and reused, so that decoding a message allocates nothing. */
#ifndef ORRERY_WIRE_ARENA_H
#define ORRERY_WIRE_ARENA_H

#include <glib.h>
#include <protobuf-c/protobuf-c.h>

typedef struct arena arena_t;

arena_t *arena_new(void);
void arena_destroy(arena_t **self);

/* Frees everything in the arena, and keeps its memory for reuse. */
void arena_reset(arena_t *self);

/* `count` zeroed objects. */
void *arena_array(arena_t *self, size_t count, size_t size);
#define ARENA_NEW(arena, type, count) ((type *)arena_array((arena), (count), sizeof(type)))

/* A message with every field at its default. */
void *arena_message(arena_t *self, const ProtobufCMessageDescriptor *type);

char *arena_text(arena_t *self, const char *text);
char *arena_printf(arena_t *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Decodes a message, or returns NULL if it is malformed. A NUL follows each `bytes` field that is
 * not empty. */
void *arena_unpack(arena_t *self, const ProtobufCMessageDescriptor *type, const void *data,
                   size_t size);

/* A deep copy of a message. */
void *arena_copy(arena_t *self, const ProtobufCMessage *message);

#endif
