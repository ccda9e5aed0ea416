/* The time-keeper's end of the shared-memory lane. */
#ifndef ORRERY_WIRE_LANE_HOST_H
#define ORRERY_WIRE_LANE_HOST_H

#include "timekeeper.pb-c.h"

#include <stdbool.h>

typedef struct lane_host lane_host_t;

/* A lane with a slot for each guest, or NULL if the system cannot give one. */
lane_host_t *lane_host_new(uint32_t slot_count, uint32_t slot_bytes);
void lane_host_destroy(lane_host_t **self);

/* What a guest needs to open it. */
Orrery__Lane *lane_host_address(lane_host_t *self);

/* The next whole request, which lives until the next call; or NULL if none is waiting. */
const void *lane_host_receive(lane_host_t *self, uint32_t *index, size_t *size);

/* Answers a guest's request. Never waits. */
void lane_host_reply(lane_host_t *self, uint32_t index, const void *data, size_t size);

/* Wakes the guests that sleep through a reply. That is slow, so it is left until those who are
 * awake have theirs. Call it after each round of receiving and replying. */
void lane_host_flush(lane_host_t *self);

/* Waits for a request as long as that is cheaper than sleeping. Returns whether one came. */
bool lane_host_await(lane_host_t *self);

/* Returns the descriptor to poll for the next request, or -1 if one is already waiting. After the
 * poll, call lane_host_wake, with whether the descriptor was readable. */
int lane_host_sleep(lane_host_t *self);
void lane_host_wake(lane_host_t *self, bool rang);

#endif
