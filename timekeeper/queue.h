/* A priority queue of federates, each at most once, whose keys can change. */
#ifndef ORRERY_TIMEKEEPER_QUEUE_H
#define ORRERY_TIMEKEEPER_QUEUE_H

#include <stdbool.h>
#include <stdint.h>

/* A time, and a place in the order of things at that instant. */
typedef struct {
    int64_t time_ns;
    uint32_t rank;
} moment_t;

static inline bool moment_before(moment_t a, moment_t b) {
    return a.time_ns < b.time_ns || (a.time_ns == b.time_ns && a.rank < b.rank);
}

typedef struct queue queue_t;

/* For federates 0 to capacity - 1. */
queue_t *queue_new(uint32_t capacity);
void queue_destroy(queue_t **self);

/* Adds the federate, or moves it. */
void queue_set(queue_t *self, uint32_t federate, moment_t key);

/* Removes the federate, if it is there. */
void queue_remove(queue_t *self, uint32_t federate);

/* The least key, which is at ORR_NEVER if the queue is empty; and its federate, if it is not. */
moment_t queue_first_key(const queue_t *self);
uint32_t queue_first(const queue_t *self);

#endif
