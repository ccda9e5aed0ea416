/* Times the steady state of a workload: all but its first tenth, and its last, in which other
 * processes may be exiting. */
#ifndef ORRERY_BENCH_STOPWATCH_H
#define ORRERY_BENCH_STOPWATCH_H

#include <stdint.h>
#include <time.h>

#define STEP_NS INT64_C(1000000)

enum { STREAM_MESSAGES = 1000, STREAM_BYTES = 256 };

typedef struct {
    int64_t total_steps;
    int64_t first_step; /* 0 until the warm-up is over */
    int64_t last_step;
    double first_s;
    double last_s;
} stopwatch_t;

static inline double stopwatch_now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static inline void stopwatch_reach(stopwatch_t *self, int64_t step) {
    if (!self->first_step && step * 10 > self->total_steps) {
        self->first_step = step;
        self->first_s = stopwatch_now_s();
    } else if (!self->last_step && step * 10 >= self->total_steps * 9) {
        self->last_step = step;
        self->last_s = stopwatch_now_s();
    }
}

/* Steps a second. */
static inline double stopwatch_rate(const stopwatch_t *self) {
    return (double)(self->last_step - self->first_step) / (self->last_s - self->first_s);
}

#endif
