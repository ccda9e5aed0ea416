/* A federate's end of the shared-memory lane. */
#ifndef ORRERY_WIRE_LANE_GUEST_H
#define ORRERY_WIRE_LANE_GUEST_H

#include "timekeeper.pb-c.h"

#include <stdbool.h>

typedef struct lane_guest lane_guest_t;

/* Opens a slot of the lane, or returns NULL if this process cannot reach it, as on another host. */
lane_guest_t *lane_guest_open(const Orrery__Lane *lane, uint32_t index);
void lane_guest_destroy(lane_guest_t **self);

/* Sends a request, and waits for its reply, which lives until the next call. NULL if
 * interrupted. */
const void *lane_guest_exchange(lane_guest_t *self, const void *request, size_t request_size,
                                size_t *reply_size);

/* From any thread: makes the current exchange, and all later ones, return NULL. */
void lane_guest_interrupt(lane_guest_t *self);

#endif
