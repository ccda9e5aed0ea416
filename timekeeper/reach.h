/* How soon each federate's output can reach each other one, worked out once, before the start. */
#ifndef ORRERY_TIMEKEEPER_REACH_H
#define ORRERY_TIMEKEEPER_REACH_H

#include "routes.h"

/* A federate upstream, and the least delay of a path from it, with the latency of those passed. */
typedef struct {
    int64_t distance_ns;
    uint32_t federate;
} upstream_t;

typedef struct {
    const upstream_t *near; /* the nearest, in order; the federate itself, if it is on a cycle */
    uint32_t near_count;
    int64_t far_ns; /* no other federate is nearer than this; ORR_NEVER if there is no other */
    /* If a's output can reach b in no time, a.sender_rank < b.receiver_rank. */
    uint32_t sender_rank;
    uint32_t receiver_rank;
} reach_t;

/* An entry for each federate, in the arena. The routes must have no cycle without delay. */
const reach_t *reach_new(arena_t *arena, const routes_t *routes, uint32_t max_near);

#endif
