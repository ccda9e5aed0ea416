/* The host's clock. Nothing that a simulation computes may depend on it. */
#ifndef ORRERY_BASE_CLOCK_H
#define ORRERY_BASE_CLOCK_H

#include "base/quantity.h"

#include <time.h>

static inline int64_t clock_read_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static inline int64_t clock_now_ns(void) {
    return clock_read_ns(CLOCK_MONOTONIC);
}

/* The same clock, good to a few milliseconds and several times cheaper to read. */
static inline int64_t clock_coarse_ns(void) {
    return clock_read_ns(CLOCK_MONOTONIC_COARSE);
}

/* The timeout for poll that ends at deadline_ns, or just after. */
static inline int clock_ms_until(int64_t deadline_ns) {
    int64_t left_ns = MAX(deadline_ns - clock_now_ns(), 0);
    return (int)MIN(left_ns / NS_PER_MS + (left_ns > 0), G_MAXINT);
}

#endif
