#include "wire/arena.h"

#include <string.h>

enum { FIRST_BLOCK_BYTES = 4096, ALIGNMENT = 8 };

typedef struct block {
    struct block *older;
    size_t capacity;
    char bytes[];
} block_t;

struct arena {
    ProtobufCAllocator allocator;
    block_t *block;
    size_t used;
};

static void add_block(arena_t *self, size_t capacity) {
    block_t *block = g_malloc(sizeof *block + capacity);
    block->older = self->block;
    block->capacity = capacity;
    self->block = block;
    self->used = 0;
}

static void free_blocks(block_t *block) {
    while (block) {
        block_t *older = block->older;
        g_free(block);
        block = older;
    }
}

static void *take(void *arena, size_t size) {
    arena_t *self = arena;
    size_t padded = (size + ALIGNMENT) & ~(size_t)(ALIGNMENT - 1);
    if (G_UNLIKELY(padded > self->block->capacity - self->used))
        add_block(self, MAX(2 * self->block->capacity, padded));
    char *memory = self->block->bytes + self->used;
    self->used += padded;
    memory[size] = '\0';
    return memory;
}

static void keep(void *arena G_GNUC_UNUSED, void *memory G_GNUC_UNUSED) {}

arena_t *arena_new(void) {
    arena_t *self = g_new0(arena_t, 1);
    self->allocator = (ProtobufCAllocator){take, keep, self};
    add_block(self, FIRST_BLOCK_BYTES);
    return self;
}

void arena_destroy(arena_t **self) {
    if (*self)
        free_blocks((*self)->block);
    g_clear_pointer(self, g_free);
}

void arena_reset(arena_t *self) {
    /* Blocks double, so the newest alone soon holds all that a round needs. */
    free_blocks(g_steal_pointer(&self->block->older));
    self->used = 0;
}

void *arena_array(arena_t *self, size_t count, size_t size) {
    return memset(take(self, count * size), 0, count * size);
}

void *arena_message(arena_t *self, const ProtobufCMessageDescriptor *type) {
    void *message = take(self, type->sizeof_message);
    protobuf_c_message_init(type, message);
    return message;
}

char *arena_text(arena_t *self, const char *text) {
    size_t size = strlen(text);
    return memcpy(take(self, size), text, size + 1);
}

char *arena_printf(arena_t *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return arena_text(self, text);
}

void *arena_unpack(arena_t *self, const ProtobufCMessageDescriptor *type, const void *data,
                   size_t size) {
    return protobuf_c_message_unpack(type, &self->allocator, size, data);
}

void *arena_copy(arena_t *self, const ProtobufCMessage *message) {
    g_autofree uint8_t *bytes = g_malloc(protobuf_c_message_get_packed_size(message) + 1);
    return arena_unpack(self, message->descriptor, bytes, protobuf_c_message_pack(message, bytes));
}
