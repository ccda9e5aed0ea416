/* Which device sends next, and when, in constant time however many there are.
 *
 * Periodic devices take turns, evenly spread over the period. Poisson devices together are one
 * Poisson process of the summed rate, each event of which falls to a device chosen at random. */
#ifndef ORRERY_DEVICES_SCHEDULE_H
#define ORRERY_DEVICES_SCHEDULE_H

#include "settings.h"

typedef struct {
    int64_t time_ns; /* ORR_NEVER once they have stopped */
    uint32_t device;
} turn_t;

typedef struct schedule schedule_t;

/* The schedule of settings->send. The settings must outlive it. */
schedule_t *schedule_new(const settings_t *settings);

/* Frees the schedule and clears the pointer. */
void schedule_destroy(schedule_t **self);

/* The next turn, which is no earlier than the one before. */
turn_t schedule_next(schedule_t *self);

#endif
