#include "responder.h"

typedef struct {
    int64_t due_ns;
    int64_t order; /* of arrival, which breaks ties */
    uint32_t device;
    peer_t peer;
    uint16_t peer_port;
    size_t size;
    uint8_t payload[];
} reply_t;

struct responder {
    const respond_settings_t *respond;
    interface_t *interface;
    random_stream_t stream;
    GSequence *replies;   /* by due_ns */
    uint32_t *in_service; /* for each device */
    int64_t received;
    int64_t replied;
    int64_t refused;
};

responder_t *responder_new(const settings_t *settings, interface_t *interface) {
    responder_t *self = g_new(responder_t, 1);
    *self = (responder_t){.respond = &settings->respond,
                          .interface = interface,
                          .stream = random_stream(settings->seed, "delay", 0),
                          .replies = g_sequence_new(g_free),
                          .in_service = g_new0(uint32_t, settings->count)};
    return self;
}

void responder_destroy(responder_t **self) {
    if (!*self)
        return;
    g_sequence_free((*self)->replies);
    g_free((*self)->in_service);
    g_clear_pointer(self, g_free);
}

static int compare_replies(const void *first, const void *second, G_GNUC_UNUSED void *context) {
    const reply_t *a = first;
    const reply_t *b = second;
    if (a->due_ns != b->due_ns)
        return a->due_ns < b->due_ns ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

int64_t responder_wake_ns(const responder_t *self) {
    if (g_sequence_is_empty(self->replies))
        return ORR_NEVER;
    const reply_t *first = g_sequence_get(g_sequence_get_begin_iter(self->replies));
    return first->due_ns;
}

void responder_wake(responder_t *self, int64_t now_ns) {
    while (responder_wake_ns(self) <= now_ns) {
        GSequenceIter *first = g_sequence_get_begin_iter(self->replies);
        const reply_t *reply = g_sequence_get(first);
        udp_t udp = {.source_port = self->respond->port,
                     .destination_port = reply->peer_port,
                     .payload = {reply->payload, reply->size}};
        interface_send_udp(self->interface, reply->device, reply->peer, &udp);
        self->in_service[reply->device]--;
        self->replied++;
        g_sequence_remove(first);
    }
}

static void serve(responder_t *self, uint32_t device, peer_t from, const udp_t *udp,
                  int64_t now_ns) {
    size_t size = self->respond->echo ? udp->payload.size : self->respond->size_bytes;
    reply_t *reply = g_malloc0(sizeof *reply + size);
    reply->due_ns = orr_time_add(now_ns, delay_draw_ns(&self->respond->delay, &self->stream));
    reply->order = self->received;
    reply->device = device;
    reply->peer = from;
    reply->peer_port = udp->source_port;
    reply->size = size;
    memcpy(reply->payload, udp->payload.data, MIN(size, udp->payload.size));
    g_sequence_insert_sorted(self->replies, reply, compare_replies, NULL);
    self->in_service[device]++;
}

bool responder_receive(responder_t *self, uint32_t device, peer_t from, const udp_t *udp,
                       int64_t now_ns) {
    if (self->respond->port == 0 || udp->destination_port != self->respond->port)
        return false;
    responder_wake(self, now_ns); /* a place that comes free at this instant is free */
    self->received++;
    if (self->in_service[device] < self->respond->capacity)
        serve(self, device, from, udp, now_ns);
    else
        self->refused++;
    return true;
}

int64_t responder_replied(const responder_t *self) {
    return self->replied;
}

void responder_report(const responder_t *self, orr_federate_t *federate) {
    if (self->respond->port == 0)
        return;
    orr_metric(federate, (double)self->received, "received");
    orr_metric(federate, (double)self->replied, "replied");
    orr_metric(federate, (double)self->refused, "refused");
    orr_metric(federate, g_sequence_get_length(self->replies), "in_service");
}
