/* Bytes on the wire, and the conventions of this kit.
 *
 * A *_parse function takes any bytes at all, reads nothing outside them, and returns false if they
 * are not a whole header with consistent lengths. The payload that it gives points into its input.
 * Checksums are judged apart from parsing, since a network carries what a host would refuse.
 *
 * A *_build function writes a header and its payload at the start of a buffer, with lengths and
 * checksums filled in. The payload may lie in that buffer already, so one buffer serves for all
 * layers, innermost first. If the result would not fit the buffer or the protocol, it is
 * SPAN_FAILED, and so is whatever is built around it. */
#ifndef ORRERY_KIT_FRAMES_SPAN_H
#define ORRERY_KIT_FRAMES_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Bytes to read, which belong to someone else. */
typedef struct {
    const uint8_t *data;
    size_t size;
} span_t;

/* Room to write in. */
typedef struct {
    uint8_t *data;
    size_t capacity;
} buffer_t;

static const span_t SPAN_FAILED = {NULL, SIZE_MAX};

/* Whether a build failed. */
static inline bool span_failed(span_t self) {
    return self.size == SIZE_MAX;
}

/* The bytes from `start` up to `end`, which the caller has checked to be within the span. */
static inline span_t span_slice(span_t self, size_t start, size_t end) {
    span_t slice = {self.data + start, end - start};
    return slice;
}

/* Puts the payload after a header of zeros in the buffer. Fails if the two together would pass the
 * buffer's capacity or max_size. */
static inline span_t span_wrap(span_t payload, size_t header_size, size_t max_size, buffer_t out) {
    size_t room = out.capacity < max_size ? out.capacity : max_size;
    if (header_size > room || payload.size > room - header_size)
        return SPAN_FAILED;
    if (payload.size > 0)
        memmove(out.data + header_size, payload.data, payload.size);
    memset(out.data, 0, header_size);
    span_t whole = {out.data, header_size + payload.size};
    return whole;
}

/* Read and write numbers in network byte order, at any alignment. */
static inline uint16_t wire_get16(const uint8_t *at) {
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t wire_get32(const uint8_t *at) {
    return (uint32_t)wire_get16(at) << 16 | wire_get16(at + 2);
}

static inline void wire_put16(uint8_t *at, uint16_t value) {
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

static inline void wire_put32(uint8_t *at, uint32_t value) {
    wire_put16(at, (uint16_t)(value >> 16));
    wire_put16(at + 2, (uint16_t)value);
}

#endif
