/* Reading fields in turn from bytes that may end too soon. */
#ifndef ORRERY_KIT_TRANSLATE_CURSOR_H
#define ORRERY_KIT_TRANSLATE_CURSOR_H

#include "kit/frames/span.h"

/* Reading past the end gives zeros and sets `overrun`, so one check serves a whole header. */
typedef struct {
    span_t rest;
    bool overrun;
} cursor_t;

/* Passes over the next bytes, and gives them; or none if there are too few. */
static inline span_t cursor_take(cursor_t *self, size_t size) {
    if (size > self->rest.size) {
        self->overrun = true;
        self->rest.size = 0;
        return self->rest;
    }
    span_t taken = {self->rest.data, size};
    if (size > 0)
        self->rest = span_slice(self->rest, size, self->rest.size);
    return taken;
}

/* Copies the next bytes. */
static inline void cursor_copy(cursor_t *self, uint8_t *to, size_t size) {
    span_t taken = cursor_take(self, size);
    if (taken.size > 0)
        memcpy(to, taken.data, size);
    else
        memset(to, 0, size);
}

/* The next byte. */
static inline uint8_t cursor_byte(cursor_t *self) {
    uint8_t byte;
    cursor_copy(self, &byte, 1);
    return byte;
}

/* The next two bytes, in network order; and in the order of IEEE 802, the low one first. */
static inline uint16_t cursor_big16(cursor_t *self) {
    uint8_t bytes[2];
    cursor_copy(self, bytes, sizeof bytes);
    return wire_get16(bytes);
}

static inline uint16_t cursor_little16(cursor_t *self) {
    return __builtin_bswap16(cursor_big16(self));
}

#endif
