#include "plans.h"

Orrery__Plan *plan_new(arena_t *arena, uint32_t federate_count, int64_t until_ns) {
    Orrery__Port **ports = ARENA_NEW(arena, Orrery__Port *, 2 * PORTS);
    for (int i = 0; i < 2 * PORTS; i++) {
        ports[i] = arena_message(arena, &orrery__port__descriptor);
        ports[i]->name = i < PORTS ? arena_printf(arena, "out%d", PORTS - i)
                                   : arena_printf(arena, "in%d", i - PORTS);
        ports[i]->type = ORRERY__PORT__TYPE__INTEGER;
        ports[i]->direction =
            i < PORTS ? ORRERY__PORT__DIRECTION__OUTPUT : ORRERY__PORT__DIRECTION__INPUT;
    }
    Orrery__Plan *plan = arena_message(arena, &orrery__plan__descriptor);
    plan->until_ns = until_ns;
    plan->n_federates = federate_count;
    plan->federates = ARENA_NEW(arena, Orrery__Member *, federate_count);
    plan->links = ARENA_NEW(arena, Orrery__Link *, MAX_LINKS_EACH * federate_count);
    plan->taps = ARENA_NEW(arena, Orrery__Tap *, federate_count);
    for (uint32_t i = 0; i < federate_count; i++) {
        plan->federates[i] = arena_message(arena, &orrery__member__descriptor);
        plan->federates[i]->name = arena_printf(arena, "f%04u", i);
        plan->federates[i]->n_ports = 2 * PORTS;
        plan->federates[i]->ports = ports;
    }
    return plan;
}

void plan_link(arena_t *arena, Orrery__Plan *plan, uint32_t source, uint32_t output,
               uint32_t target, uint32_t input, int64_t delay_ns) {
    Orrery__Link *link = arena_message(arena, &orrery__link__descriptor);
    link->source = source;
    link->source_port = output;
    link->target = target;
    link->target_port = PORTS + input;
    link->delay_ns = delay_ns;
    plan->links[plan->n_links++] = link;
}

void plan_tap(arena_t *arena, Orrery__Plan *plan, uint32_t federate, uint32_t output) {
    Orrery__Tap *tap = arena_message(arena, &orrery__tap__descriptor);
    tap->federate = federate;
    tap->port = output;
    plan->taps[plan->n_taps++] = tap;
}
