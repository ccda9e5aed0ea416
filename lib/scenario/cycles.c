/* Finds a cycle in which no time passes: its federates would each wait for the others. */
#include "scenario/wiring_state.h"

enum { MAX_LINKS_NAMED = 20 };

typedef struct {
    uint32_t awaited;    /* instant links into it whose source is not yet cleared */
    uint32_t first_out;  /* this and the next: an index into Plan.links + 1, or 0 */
    uint32_t blocked_by; /* an instant link from a federate that is never cleared */
    bool visited;
} node_t;

static bool is_instant(const Orrery__Plan *plan, const Orrery__Link *link) {
    return link->delay_ns == 0 && plan->federates[link->source]->lookahead_ns == 0;
}

/* Clears federates in an order that follows the instant links. Those on or behind a cycle stay. */
static void clear_federates(const Orrery__Plan *plan, node_t *nodes) {
    g_autofree uint32_t *next_out = g_new0(uint32_t, plan->n_links + 1);
    for (uint32_t i = 0; i < plan->n_links; i++) {
        const Orrery__Link *link = plan->links[i];
        if (is_instant(plan, link)) {
            nodes[link->target].awaited++;
            next_out[i] = nodes[link->source].first_out;
            nodes[link->source].first_out = i + 1;
        }
    }
    g_autofree uint32_t *cleared = g_new(uint32_t, plan->n_federates);
    size_t count = 0;
    for (uint32_t i = 0; i < plan->n_federates; i++)
        if (nodes[i].awaited == 0)
            cleared[count++] = i;
    for (size_t done = 0; done < count; done++)
        for (uint32_t out = nodes[cleared[done]].first_out; out; out = next_out[out - 1])
            if (--nodes[plan->links[out - 1]->target].awaited == 0)
                cleared[count++] = plan->links[out - 1]->target;
}

static char *link_text(const Orrery__Plan *plan, const Orrery__Link *link) {
    const Orrery__Member *source = plan->federates[link->source];
    const Orrery__Member *target = plan->federates[link->target];
    return g_strdup_printf("%s.%s -> %s.%s", source->name, source->ports[link->source_port]->name,
                           target->name, target->ports[link->target_port]->name);
}

static void report_cycle(wiring_t *self, const node_t *nodes, uint32_t start) {
    g_autoptr(GString) links = g_string_new(NULL);
    uint32_t last = 0;
    uint32_t federate = start;
    size_t count = 0;
    do {
        uint32_t index = nodes[federate].blocked_by - 1;
        g_autofree char *text = link_text(self->plan, self->plan->links[index]);
        if (count > 0 && count <= MAX_LINKS_NAMED)
            g_string_prepend(links, ", ");
        if (count <= MAX_LINKS_NAMED)
            g_string_prepend(links, count < MAX_LINKS_NAMED ? text : "...");
        count++;
        last = MAX(last, index);
        federate = self->plan->links[index]->source;
    } while (federate != start);
    scenario_reject(
        self->scenario, self->link_places[last],
        "this link closes a cycle with no delay and no lookahead: %s; give one of these "
        "links a 'delay'",
        links->str);
}

void wiring_refuse_cycles(wiring_t *self) {
    const Orrery__Plan *plan = self->plan;
    g_autofree node_t *nodes = g_new0(node_t, plan->n_federates);
    clear_federates(plan, nodes);
    uint32_t federate = UINT32_MAX;
    for (uint32_t i = 0; i < plan->n_links; i++) {
        const Orrery__Link *link = plan->links[i];
        if (is_instant(plan, link) && nodes[link->source].awaited > 0) {
            federate = link->target;
            nodes[federate].blocked_by = i + 1;
        }
    }
    if (federate == UINT32_MAX)
        return;
    /* Walking against the links from any federate that stayed must come round. */
    for (; !nodes[federate].visited; federate = plan->links[nodes[federate].blocked_by - 1]->source)
        nodes[federate].visited = true;
    report_cycle(self, nodes, federate);
}
