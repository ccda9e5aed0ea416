#include "reach.h"

#include "queue.h"

#include <orrery.h>
#include <string.h>

/* Dijkstra's algorithm, backwards from one federate, and cut short. */
typedef struct {
    const routes_t *routes;
    uint32_t max_near;
    queue_t *frontier;
    int64_t *distance_ns; /* ORR_NEVER where the search has not been */
    GArray *visited;      /* uint32_t */
    int64_t skipped_ns;   /* the least distance through a route that was not followed */
} search_t;

static void expand(search_t *self, uint32_t federate, int64_t from_ns) {
    const route_list_t *incoming = &self->routes->junctions[federate].incoming;
    uint32_t found = 0;
    for (uint32_t i = 0; i < incoming->count; i++) {
        const route_t *route = incoming->routes[i];
        int64_t distance_ns = orr_time_add(from_ns, route->delay_ns);
        if (found > self->max_near) {
            /* Enough nearer ones are known, so a hub costs no more than any other federate. */
            self->skipped_ns = MIN(self->skipped_ns, distance_ns);
            return;
        }
        if (distance_ns >= self->distance_ns[route->source])
            continue;
        if (self->distance_ns[route->source] == ORR_NEVER) {
            g_array_append_val(self->visited, route->source);
            found++;
        }
        self->distance_ns[route->source] = distance_ns;
        queue_set(self->frontier, route->source, (moment_t){distance_ns, route->source});
    }
}

static void search_from(search_t *self, uint32_t federate, upstream_t *near, reach_t *reach) {
    self->skipped_ns = ORR_NEVER;
    expand(self, federate, 0);
    while (reach->near_count < self->max_near &&
           queue_first_key(self->frontier).time_ns < ORR_NEVER) {
        uint32_t next = queue_first(self->frontier);
        queue_remove(self->frontier, next);
        int64_t distance_ns = self->distance_ns[next];
        near[reach->near_count++] = (upstream_t){distance_ns, next};
        expand(self, next, orr_time_add(distance_ns, self->routes->junctions[next].latency_ns));
    }
    reach->far_ns = MIN(self->skipped_ns, queue_first_key(self->frontier).time_ns);

    for (uint32_t i = 0; i < self->visited->len; i++) {
        uint32_t visited = g_array_index(self->visited, uint32_t, i);
        self->distance_ns[visited] = ORR_NEVER;
        queue_remove(self->frontier, visited);
    }
    g_array_set_size(self->visited, 0);
}

static bool is_instant(const routes_t *routes, const route_t *route) {
    return route->delay_ns == 0 && routes->junctions[route->source].lookahead_ns == 0;
}

/* Ranks federates in an order that follows the routes which take no time. One with lookahead sends
 * before all at an instant, and receives after all. */
static void assign_ranks(const routes_t *routes, reach_t *reach) {
    g_autofree uint32_t *awaited = g_new0(uint32_t, routes->federate_count);
    g_autofree uint32_t *order = g_new(uint32_t, routes->federate_count);
    for (uint32_t i = 0; i < routes->route_count; i++)
        awaited[routes->routes[i].target] += is_instant(routes, &routes->routes[i]);
    uint32_t count = 0;
    for (uint32_t i = 0; i < routes->federate_count; i++)
        if (awaited[i] == 0)
            order[count++] = i;

    for (uint32_t done = 0; done < count; done++) {
        const junction_t *junction = &routes->junctions[order[done]];
        reach[order[done]].sender_rank = junction->lookahead_ns > 0 ? 0 : done + 1;
        reach[order[done]].receiver_rank = junction->lookahead_ns > 0 ? UINT32_MAX : done + 1;
        for (uint32_t i = 0; i < junction->outgoing.count; i++) {
            const route_t *route = junction->outgoing.routes[i];
            if (is_instant(routes, route) && --awaited[route->target] == 0)
                order[count++] = route->target;
        }
    }
    g_assert(count == routes->federate_count);
}

const reach_t *reach_new(arena_t *arena, const routes_t *routes, uint32_t max_near) {
    reach_t *reach = ARENA_NEW(arena, reach_t, routes->federate_count);
    search_t search = {
        .routes = routes,
        .max_near = max_near,
        .frontier = queue_new(routes->federate_count),
        .distance_ns = g_new(int64_t, routes->federate_count),
        .visited = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
    };
    for (uint32_t i = 0; i < routes->federate_count; i++)
        search.distance_ns[i] = ORR_NEVER;
    for (uint32_t i = 0; i < routes->federate_count; i++) {
        upstream_t *near = ARENA_NEW(arena, upstream_t, MIN(max_near, routes->federate_count));
        reach[i].near = near;
        search_from(&search, i, near, &reach[i]);
    }
    queue_destroy(&search.frontier);
    g_free(search.distance_ns);
    g_array_unref(search.visited);
    assign_ranks(routes, reach);
    return reach;
}
