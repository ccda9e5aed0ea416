/* The communication steps of a run. Step k starts at k * period; the last may be cut short. */
#ifndef ORRERY_FMI_STEPS_H
#define ORRERY_FMI_STEPS_H

#include <orrery.h>

typedef struct {
    orr_period_t period;
    int64_t whole_count;
    int64_t count; /* whole_count, or one more */
    int64_t end_ns;
    double period_s;
} steps_t;

/* The steps up to until_ns. Unless may_cut, they end with the last whole one. */
steps_t steps_plan(orr_period_t period, int64_t until_ns, bool may_cut);

/* When a step ends and its outputs hold; ORR_NEVER for one past the last. */
int64_t steps_end_ns(const steps_t *self, int64_t step);

/* A time above zero that no step is shorter than. */
int64_t steps_shortest_ns(const steps_t *self);

/* A step's start and size for the FMU. They are not rounded to nanoseconds, so that whole steps
 * all have one size. */
double steps_start_s(const steps_t *self, int64_t step);
double steps_size_s(const steps_t *self, int64_t step);

/* The FMU's stop time, which the last step does not pass even by a rounding error. */
double steps_stop_s(const steps_t *self);

#endif
