#include "transit.h"

#include "disguise.h"

#include <glib.h>

typedef struct {
    const char *name;
    bool incidental; /* befalls the spare copies of any flooded frame, so other causes come first */
} cause_t;

/* In the order of INET's PacketDropReason. */
static const cause_t CAUSES[] = {
    {"unresolved", false}, {"not_forwarding", true}, {"hop_limit", false}, {"corrupted", false},
    {"link_down", false},  {"link_down", false},     {"filtered", true},   {"no_route", false},
    {"filtered", true},    {"queue", false},         {"retries", false},   {"expired", false},
    {"congestion", false}, {"no_protocol", true},    {"no_port", false},   {"duplicate", true}};
static const cause_t OTHER_CAUSE = {"other", false};

struct transit {
    flow_t *flow;
    flow_key_t key;
    disguise_t disguise;
    int64_t sent_ns;
    bool arrived;
    const cause_t *cause; /* NULL until a copy is dropped */
};

transit_t *transit_begin(flows_t *flows, uint8_t *frame, size_t size, int64_t now_ns) {
    flow_key_t key = flow_key_of_ethernet((span_t){frame, size});
    flow_t *flow = flows_find(flows, key);
    flow_sent(flow);
    if (size < ETHERNET_HEADER_SIZE || size > DISGUISE_MAX_FRAME_SIZE) {
        flow_dropped(flow, size < ETHERNET_HEADER_SIZE ? "runt" : "oversized");
        return NULL;
    }
    transit_t *self = g_new(transit_t, 1);
    *self = (transit_t){
        .flow = flow, .key = key, .disguise = disguise_apply(frame, size), .sent_ns = now_ns};
    return self;
}

static void count_arrival(transit_t *self, size_t size, int64_t now_ns) {
    if (self->arrived)
        flow_sent(self->flow); /* a flooded frame counts once for each receiver */
    self->arrived = true;
    flow_delivered(self->flow, size, self->sent_ns, now_ns);
}

bool transit_leave(transit_t *self, uint8_t *frame, size_t *size, int64_t now_ns) {
    if (!disguise_remove(&self->disguise, frame, size)) {
        flow_key_t key = flow_key_of_ethernet((span_t){frame, *size});
        if (memcmp(&key, &self->key, sizeof key) != 0)
            return false;
    }
    count_arrival(self, *size, now_ns);
    return true;
}

void transit_reach_host(transit_t *self, int64_t now_ns) {
    count_arrival(self, self->disguise.size, now_ns);
}

void transit_note_drop(transit_t *self, int reason) {
    bool known = reason >= 0 && (size_t)reason < G_N_ELEMENTS(CAUSES);
    const cause_t *cause = known ? &CAUSES[reason] : &OTHER_CAUSE;
    if (!self->cause || self->cause->incidental || !cause->incidental)
        self->cause = cause;
}

void transit_end(transit_t **self) {
    transit_t *transit = g_steal_pointer(self);
    if (transit && !transit->arrived)
        flow_dropped(transit->flow, (transit->cause ? transit->cause : &OTHER_CAUSE)->name);
    g_free(transit);
}
