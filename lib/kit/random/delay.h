/* Distributions of durations. */
#ifndef ORRERY_KIT_RANDOM_DELAY_H
#define ORRERY_KIT_RANDOM_DELAY_H

#include "kit/random/stream.h"

#include <orrery.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    DELAY_FIXED,       /* min */
    DELAY_UNIFORM,     /* from min to max, both included */
    DELAY_EXPONENTIAL, /* mean */
    DELAY_NORMAL,      /* mean, deviation */
    DELAY_LOGNORMAL    /* mean, deviation: of the delay itself, not of its logarithm */
} delay_shape_t;

/* A draw outside [min_ns, max_ns] is moved to the nearer end. All zeros is no delay. */
typedef struct {
    delay_shape_t shape;
    int64_t min_ns;
    int64_t max_ns;
    int64_t mean_ns;
    int64_t deviation_ns;
} delay_t;

/* One duration, to the nearest nanosecond. */
int64_t delay_draw_ns(const delay_t *self, random_stream_t *stream);

/* Reads "20ms" or {distribution: normal, mean: 20ms, deviation: 5ms}. NULL is no delay. */
delay_t delay_from_setting(orr_setting_t *setting);

#ifdef __cplusplus
}
#endif

#endif
