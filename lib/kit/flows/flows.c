#include "kit/flows/flows.h"

#include "base/quantity.h"
#include "kit/flows/tally.h"

/* Peak throughput is that of the busiest window of this length, or of the whole of a shorter
 * run. */
#define PEAK_WINDOW_NS (100 * NS_PER_MS)

struct flow {
    flow_key_t key;
    flows_t *owner;
    tally_t *tally;
};

struct flows {
    int64_t until_ns;
    int64_t window_ns;
    tally_t *total;
    GHashTable *by_key;
    GPtrArray *in_order; /* of first appearance; owns the flows */
    flow_t *other;       /* NULL until needed */
};

static guint hash_key(const void *key) {
    const uint8_t *bytes = key;
    guint hash = 0;
    for (size_t i = 0; i < sizeof(flow_key_t); i++)
        hash = hash * 257 + bytes[i];
    return hash;
}

static gboolean keys_equal(const void *a, const void *b) {
    return memcmp(a, b, sizeof(flow_key_t)) == 0;
}

static void free_flow(void *data) {
    flow_t *flow = data;
    tally_destroy(&flow->tally);
    g_free(flow);
}

flows_t *flows_new(int64_t until_ns) {
    flows_t *self = g_new0(flows_t, 1);
    self->until_ns = until_ns;
    self->window_ns = CLAMP(until_ns, 1, PEAK_WINDOW_NS);
    self->total = tally_new(self->window_ns);
    self->by_key = g_hash_table_new(hash_key, keys_equal);
    self->in_order = g_ptr_array_new_with_free_func(free_flow);
    return self;
}

void flows_destroy(flows_t **self) {
    if (!*self)
        return;
    tally_destroy(&(*self)->total);
    g_hash_table_unref((*self)->by_key);
    g_ptr_array_unref((*self)->in_order);
    g_clear_pointer(self, g_free);
}

static flow_t *add_flow(flows_t *self, flow_key_t key) {
    flow_t *flow = g_new(flow_t, 1);
    *flow = (flow_t){.key = key, .owner = self, .tally = tally_new(self->window_ns)};
    g_ptr_array_add(self->in_order, flow);
    return flow;
}

flow_t *flows_find(flows_t *self, flow_key_t key) {
    const flow_key_t other_key = {0};
    flow_t *flow = g_hash_table_lookup(self->by_key, &key);
    if (flow)
        return flow;
    if (g_hash_table_size(self->by_key) < FLOWS_MAX && !keys_equal(&key, &other_key)) {
        flow = add_flow(self, key);
        g_hash_table_insert(self->by_key, &flow->key, flow);
        return flow;
    }
    if (!self->other)
        self->other = add_flow(self, other_key);
    return self->other;
}

void flow_sent(flow_t *self) {
    tally_sent(self->tally);
    tally_sent(self->owner->total);
}

void flow_delivered(flow_t *self, size_t size, int64_t sent_ns, int64_t arrival_ns) {
    if (arrival_ns > self->owner->until_ns)
        return;
    tally_delivered(self->tally, size, sent_ns, arrival_ns);
    tally_delivered(self->owner->total, size, sent_ns, arrival_ns);
}

void flow_dropped(flow_t *self, const char *cause) {
    tally_dropped(self->tally, cause);
    tally_dropped(self->owner->total, cause);
}

void flows_report(const flows_t *self, orr_federate_t *federate) {
    tally_report(self->total, federate, "");
    for (guint i = 0; i < self->in_order->len; i++) {
        const flow_t *flow = g_ptr_array_index(self->in_order, i);
        g_autofree char *name = flow_key_name(&flow->key);
        g_autofree char *prefix = g_strdup_printf("flows/%s/", name);
        tally_report(flow->tally, federate, prefix);
    }
}
