/* How long to stay awake for a word of shared memory to change, before sleeping on it. */
#ifndef ORRERY_WIRE_PATIENCE_H
#define ORRERY_WIRE_PATIENCE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* What a waiter has learnt from its past waits. It starts zeroed. */
typedef struct {
    int64_t crowded_until_ns;
    int64_t lost_ns;
    int64_t checked_ns;
    unsigned misses;
    unsigned skips;
} patience_t;

/* Returns true once *word is not `unchanged`, or false if the caller should sleep instead. */
bool patience_wait(patience_t *self, atomic_uint *word, unsigned unchanged);

#endif
