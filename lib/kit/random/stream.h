/* Streams of seeded random numbers (xoshiro256**), the same on every machine. Not for secrets.
 *
 * Give each source of chance its own stream. Then adding one, or drawing more from it, leaves what
 * the others draw unchanged. */
#ifndef ORRERY_KIT_RANDOM_STREAM_H
#define ORRERY_KIT_RANDOM_STREAM_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A plain value: it needs no freeing, and a copy repeats the original. */
typedef struct {
    uint64_t state[4];
} random_stream_t;

/* The stream with this name and number under a seed, such as orr_seed. */
random_stream_t random_stream(uint64_t seed, const char *name, uint64_t number);

/* 64 random bits. */
uint64_t random_bits(random_stream_t *self);

/* A whole number from 0 to bound - 1, each equally likely. The bound is above zero. */
uint64_t random_below(random_stream_t *self, uint64_t bound);

/* A real number in [0, 1). */
double random_real(random_stream_t *self);

/* True with this probability: never at 0, always at 1. */
bool random_chance(random_stream_t *self, double probability);

/* Exponential with mean 1. */
double random_exponential(random_stream_t *self);

/* Normal with mean 0 and standard deviation 1. */
double random_normal(random_stream_t *self);

#ifdef __cplusplus
}
#endif

#endif
