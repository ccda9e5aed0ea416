#include "kit/random/delay.h"

#include "kit/random/portable_math.h"

#include <math.h>

static double draw_lognormal(double mean, double deviation, random_stream_t *stream) {
    double spread = deviation / mean;
    double log_variance = portable_log(1 + spread * spread);
    return mean * portable_exp(sqrt(log_variance) * random_normal(stream) - log_variance / 2);
}

static int64_t within_bounds(const delay_t *self, double delay_ns) {
    if (delay_ns <= (double)self->min_ns)
        return self->min_ns;
    if (delay_ns >= (double)self->max_ns)
        return self->max_ns;
    return llround(delay_ns);
}

int64_t delay_draw_ns(const delay_t *self, random_stream_t *stream) {
    double mean_ns = (double)self->mean_ns;
    double deviation_ns = (double)self->deviation_ns;
    switch (self->shape) {
    case DELAY_UNIFORM:
        return self->min_ns +
               (int64_t)random_below(stream, (uint64_t)(self->max_ns - self->min_ns) + 1);
    case DELAY_EXPONENTIAL:
        return within_bounds(self, mean_ns * random_exponential(stream));
    case DELAY_NORMAL:
        return within_bounds(self, mean_ns + deviation_ns * random_normal(stream));
    case DELAY_LOGNORMAL:
        return within_bounds(self, draw_lognormal(mean_ns, deviation_ns, stream));
    case DELAY_FIXED:
        break;
    }
    return self->min_ns;
}
