#include "requests.h"

#include "kit/flows/histogram.h"

#include <glib.h>

typedef struct {
    uint32_t device;
    uint16_t port;
    int64_t sent_ns;
    GList link; /* its place in by_age */
} request_t;

struct requests {
    int64_t timeout_ns;
    GHashTable *waiting; /* a set, which owns the requests */
    GQueue by_age;       /* the oldest is at the head */
    request_counts_t counts;
    histogram_t *round_trip_ns;
};

static guint hash_request(const void *key) {
    const request_t *request = key;
    return request->device * 65599 + request->port;
}

static gboolean same_request(const void *first, const void *second) {
    const request_t *a = first;
    const request_t *b = second;
    return a->device == b->device && a->port == b->port;
}

requests_t *requests_new(int64_t timeout_ns) {
    requests_t *self = g_new0(requests_t, 1);
    self->timeout_ns = timeout_ns;
    self->waiting = g_hash_table_new_full(hash_request, same_request, g_free, NULL);
    self->round_trip_ns = histogram_new();
    return self;
}

void requests_destroy(requests_t **self) {
    if (!*self)
        return;
    g_hash_table_unref((*self)->waiting);
    histogram_destroy(&(*self)->round_trip_ns);
    g_clear_pointer(self, g_free);
}

static void retire(requests_t *self, request_t *request, int64_t *outcome_count) {
    ++*outcome_count;
    g_queue_unlink(&self->by_age, &request->link);
    g_hash_table_remove(self->waiting, request);
}

static void expire(requests_t *self, int64_t now_ns) {
    request_t *oldest;
    while ((oldest = g_queue_peek_head(&self->by_age)) &&
           now_ns - oldest->sent_ns > self->timeout_ns)
        retire(self, oldest, &self->counts.timed_out);
}

static request_t *find_waiting(requests_t *self, uint32_t device, uint16_t port, int64_t now_ns) {
    expire(self, now_ns);
    return g_hash_table_lookup(self->waiting, &(request_t){.device = device, .port = port});
}

void requests_add(requests_t *self, uint32_t device, uint16_t port, int64_t now_ns) {
    request_t *earlier = find_waiting(self, device, port, now_ns);
    if (earlier)
        retire(self, earlier, &self->counts.timed_out);

    request_t *request = g_new(request_t, 1);
    *request = (request_t){.device = device, .port = port, .sent_ns = now_ns, .link.data = request};
    g_hash_table_add(self->waiting, request);
    g_queue_push_tail_link(&self->by_age, &request->link);
    self->counts.sent++;
}

bool requests_answer(requests_t *self, uint32_t device, uint16_t port, int64_t now_ns) {
    request_t *request = find_waiting(self, device, port, now_ns);
    if (!request)
        return false;
    self->counts.last_round_trip_ns = now_ns - request->sent_ns;
    histogram_add(self->round_trip_ns, self->counts.last_round_trip_ns);
    retire(self, request, &self->counts.answered);
    return true;
}

const request_counts_t *requests_counts(const requests_t *self) {
    return &self->counts;
}

void requests_report(requests_t *self, orr_federate_t *federate) {
    expire(self, orr_time_add(orr_until(federate), 1));
    orr_metric(federate, (double)self->counts.sent, "sent");
    orr_metric(federate, (double)self->counts.answered, "answered");
    orr_metric(federate, (double)self->counts.timed_out, "timed_out");
    orr_metric(federate, self->by_age.length, "waiting");
    histogram_report(self->round_trip_ns, federate, "round_trip_ns");
}
