#include "steps.h"

#include "base/quantity.h"

#include <math.h>

typedef __int128 wide_t;

static double seconds(int64_t time_ns) {
    return (double)time_ns / (double)NS_PER_S;
}

steps_t steps_plan(orr_period_t period, int64_t until_ns, bool may_cut) {
    steps_t self = {.period = period};
    /* The largest k for which k * period, rounded down, is at most until_ns. */
    self.whole_count =
        (int64_t)((((wide_t)until_ns + 1) * period.denominator - 1) / period.numerator_ns);
    int64_t whole_ns = orr_period_time(period, self.whole_count);
    self.end_ns = may_cut ? until_ns : whole_ns;
    self.count = self.whole_count + (whole_ns < self.end_ns);
    self.period_s = steps_start_s(&self, 1);
    return self;
}

int64_t steps_end_ns(const steps_t *self, int64_t step) {
    if (step < self->whole_count)
        return orr_period_time(self->period, step + 1);
    return step < self->count ? self->end_ns : ORR_NEVER;
}

int64_t steps_shortest_ns(const steps_t *self) {
    if (self->count > self->whole_count)
        return self->end_ns - orr_period_time(self->period, self->whole_count);
    return orr_period_time(self->period, 1);
}

double steps_start_s(const steps_t *self, int64_t step) {
    return (double)step * (double)self->period.numerator_ns /
           ((double)self->period.denominator * (double)NS_PER_S);
}

double steps_size_s(const steps_t *self, int64_t step) {
    if (step < self->whole_count)
        return self->period_s;
    return seconds(self->end_ns) - steps_start_s(self, step);
}

double steps_stop_s(const steps_t *self) {
    if (self->count == 0)
        return self->period_s; /* FMUs refuse an experiment of no length */
    int64_t last = self->count - 1;
    return fmax(seconds(self->end_ns), steps_start_s(self, last) + steps_size_s(self, last));
}
