#include "scenario/wiring.h"

#include "base/nearest.h"
#include "scenario/units.h"
#include "scenario/wiring_state.h"

#include <string.h>

static const char *federate_name(const wiring_t *self, const scenario_end_t *end) {
    return self->scenario->federates[end->federate].name;
}

static const char *full_name(const wiring_t *self, const scenario_end_t *end) {
    return arena_printf(self->scenario->arena, "%s.%s", federate_name(self, end), end->port);
}

static void refuse_port(wiring_t *self, const scenario_end_t *end) {
    const Orrery__Member *member = self->plan->federates[end->federate];
    if (end->implied && member->n_ports > 0) {
        scenario_reject(self->scenario, end->place,
                        "name one of the ports of '%s', such as '%s.%s'", member->name,
                        member->name, member->ports[0]->name);
        return;
    }
    g_autofree const char **names = g_new0(const char *, member->n_ports + 1);
    for (size_t i = 0; i < member->n_ports; i++)
        names[i] = member->ports[i]->name;
    g_autofree char *complaint = nearest_complaint("port", end->port, names);
    scenario_reject(self->scenario, end->place, "%s: %s", member->name, complaint);
}

wired_port_t *wiring_find(wiring_t *self, const scenario_end_t *end) {
    if (!self->declarations[end->federate])
        return NULL;
    wired_port_t *port = g_hash_table_lookup(self->by_name, full_name(self, end));
    if (!port)
        refuse_port(self, end);
    return port;
}

static const char *type_name(const wiring_t *self, const Orrery__Port *port) {
    static const char *const NAMES[] = {"",
                                        "a real signal",
                                        "an integer signal",
                                        "a boolean signal",
                                        "a string signal",
                                        "a byte stream"};
    if (port->type == ORRERY__PORT__TYPE__FRAME)
        return arena_printf(self->scenario->arena, "%s frames", port->unit);
    return NAMES[port->type];
}

/* A link may widen a value, from boolean to integer to real, but never narrow it. */
static bool types_fit(const Orrery__Port *from, const Orrery__Port *to) {
    if (from->type == ORRERY__PORT__TYPE__FRAME && to->type == ORRERY__PORT__TYPE__FRAME)
        return strcmp(from->unit, to->unit) == 0;
    return from->type == to->type ||
           (from->type <= ORRERY__PORT__TYPE__BOOL && to->type < from->type);
}

static void convert_units(wiring_t *self, const scenario_end_t *from_end, const Orrery__Port *from,
                          const scenario_end_t *to_end, const Orrery__Port *to,
                          Orrery__Link *link) {
    if (to->type > ORRERY__PORT__TYPE__INTEGER || !*from->unit || !*to->unit ||
        strcmp(from->unit, to->unit) == 0)
        return;
    g_autoptr(GError) error = NULL;
    bool known = units_conversion(from->unit, to->unit, &link->scale, &link->offset, &error);
    link->converts = known && (link->scale != 1 || link->offset != 0);
    if (!known || (link->converts && to->type != ORRERY__PORT__TYPE__REAL))
        scenario_reject(self->scenario, from_end->place,
                        "cannot convert %s, in %s, to %s, in %s: %s", full_name(self, from_end),
                        from->unit, full_name(self, to_end), to->unit,
                        known ? "an integer input cannot take the result" : error->message);
}

static bool check_link(wiring_t *self, const scenario_end_t *from_end, const wired_port_t *from,
                       const scenario_end_t *to_end, const wired_port_t *to) {
    size_t known_problems = self->scenario->problem_count;
    if (from && from->port->direction == ORRERY__PORT__DIRECTION__INPUT)
        scenario_reject(self->scenario, from_end->place,
                        "%s is an input, so a link cannot start at it", full_name(self, from_end));
    else if (to && to->port->direction == ORRERY__PORT__DIRECTION__OUTPUT)
        scenario_reject(self->scenario, to_end->place,
                        "%s is an output, so a link cannot end at it", full_name(self, to_end));
    else if (from && to && !types_fit(from->port, to->port))
        scenario_reject(self->scenario, from_end->place,
                        "the types do not match: %s sends %s, but %s takes %s",
                        full_name(self, from_end), type_name(self, from->port),
                        full_name(self, to_end), type_name(self, to->port));
    else if (to && to->feeding_link && to->port->type < ORRERY__PORT__TYPE__BYTES)
        scenario_reject(self->scenario, to_end->place,
                        "%s is fed by the link on line %u already; a signal has one source",
                        full_name(self, to_end), self->link_places[to->feeding_link - 1]->line);
    return from && to && self->scenario->problem_count == known_problems;
}

static bool add_link(wiring_t *self, const scenario_end_t *from_end, const scenario_end_t *to_end,
                     int64_t delay_ns) {
    const wired_port_t *from = wiring_find(self, from_end);
    wired_port_t *to = wiring_find(self, to_end);
    if (to && !from)
        to->fed_by_unknown = true;
    if (!check_link(self, from_end, from, to_end, to))
        return false;
    Orrery__Link *link = arena_message(self->scenario->arena, &orrery__link__descriptor);
    link->source = from_end->federate;
    link->source_port = from->index;
    link->target = to_end->federate;
    link->target_port = to->index;
    link->delay_ns = delay_ns;
    convert_units(self, from_end, from->port, to_end, to->port, link);
    self->link_places[self->plan->n_links] = from_end->place;
    self->plan->links[self->plan->n_links++] = link;
    to->feeding_link = (uint32_t)self->plan->n_links;
    return true;
}

/* A link given twice would double every frame. */
static bool is_repeated(wiring_t *self, GHashTable *seen, const scenario_end_t *from,
                        const scenario_end_t *to) {
    char *key =
        arena_printf(self->scenario->arena, "%s -> %s", full_name(self, from), full_name(self, to));
    if (g_hash_table_add(seen, key))
        return false;
    scenario_reject(self->scenario, from->place, "the link %s is given twice", key);
    return true;
}

static void add_links(wiring_t *self) {
    scenario_t *scenario = self->scenario;
    self->plan->links = ARENA_NEW(scenario->arena, Orrery__Link *, 2 * scenario->link_count);
    self->link_places = ARENA_NEW(scenario->arena, const Orrery__Place *, 2 * scenario->link_count);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < scenario->link_count; i++) {
        const scenario_link_t *link = &scenario->links[i];
        if (!is_repeated(self, seen, &link->from, &link->to) &&
            add_link(self, &link->from, &link->to, link->delay_ns) && link->both_ways &&
            !is_repeated(self, seen, &link->to, &link->from))
            add_link(self, &link->to, &link->from, link->delay_ns);
    }
}

static void add_ports(wiring_t *self, size_t federate) {
    const Orrery__Declaration *declaration = self->declarations[federate];
    Orrery__Member *member = self->plan->federates[federate];
    arena_t *arena = self->scenario->arena;
    member->n_ports = declaration->n_ports;
    member->ports = declaration->ports;
    member->lookahead_ns = declaration->lookahead_ns;
    member->latency_ns = MAX(declaration->latency_ns, declaration->lookahead_ns);
    self->ports[federate] = ARENA_NEW(arena, wired_port_t, member->n_ports);
    for (uint32_t i = 0; i < member->n_ports; i++) {
        self->ports[federate][i] = (wired_port_t){.port = member->ports[i], .index = i};
        char *name = arena_printf(arena, "%s.%s", member->name, member->ports[i]->name);
        g_hash_table_insert(self->by_name, name, &self->ports[federate][i]);
    }
}

static Orrery__Plan *plan_of_names(const scenario_t *scenario) {
    Orrery__Plan *plan = arena_message(scenario->arena, &orrery__plan__descriptor);
    plan->name = (char *)scenario->name;
    plan->until_ns = scenario->until_ns;
    plan->seed = scenario->seed;
    plan->use_lane = scenario->use_lane;
    plan->n_federates = scenario->federate_count;
    plan->federates = ARENA_NEW(scenario->arena, Orrery__Member *, plan->n_federates);
    for (size_t i = 0; i < plan->n_federates; i++) {
        plan->federates[i] = arena_message(scenario->arena, &orrery__member__descriptor);
        plan->federates[i]->name = (char *)scenario->federates[i].name;
        plan->federates[i]->kind = (char *)scenario->federates[i].kind;
    }
    return plan;
}

Orrery__Plan *wiring_plan(scenario_t *scenario, const Orrery__Declaration *const *declarations) {
    if (!declarations)
        return plan_of_names(scenario);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    wiring_t self = {.scenario = scenario,
                     .declarations = declarations,
                     .plan = plan_of_names(scenario),
                     .ports = ARENA_NEW(scenario->arena, wired_port_t *, scenario->federate_count),
                     .by_name = by_name};
    for (size_t i = 0; i < scenario->federate_count; i++)
        if (declarations[i])
            add_ports(&self, i);
    add_links(&self);
    wiring_add_taps(&self);
    wiring_refuse_cycles(&self);
    return self.plan;
}
