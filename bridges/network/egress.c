#include "egress.h"

#include "base/quantity.h"
#include "kit/random/stream.h"

struct egress {
    egress_settings_t settings;
    random_stream_t loss;
    random_stream_t jitter;
    /* When each of the last queue_frames frames was or will be sent, as a ring. The queue is full
     * if even the oldest of them is still to come. */
    int64_t *sent_ns;
    size_t oldest;
    int64_t last_sent_ns;
    int64_t last_arrival_ns;
};

egress_t *egress_new(const egress_settings_t *settings, uint64_t seed, const char *name) {
    egress_t *self = g_new0(egress_t, 1);
    self->settings = *settings;
    self->loss = random_stream(seed, name, 0);
    self->jitter = random_stream(seed, name, 1);
    self->sent_ns = g_new0(int64_t, settings->queue_frames);
    return self;
}

void egress_destroy(egress_t **self) {
    if (!*self)
        return;
    g_free((*self)->sent_ns);
    g_clear_pointer(self, g_free);
}

static int64_t sending_time_ns(const egress_settings_t *settings, size_t size) {
    return ((int64_t)size * 8 * NS_PER_S - 1) / settings->rate_bps + 1;
}

int64_t egress_least_delay_ns(const egress_settings_t *settings, size_t size) {
    return orr_time_add(settings->latency_ns, sending_time_ns(settings, size));
}

egress_fate_t egress_offer(egress_t *self, size_t size, int64_t now_ns, int64_t *arrival_ns) {
    const egress_settings_t *settings = &self->settings;
    if (self->sent_ns[self->oldest] > now_ns)
        return EGRESS_QUEUE_FULL;

    int64_t start_ns = MAX(now_ns, self->last_sent_ns);
    self->last_sent_ns = orr_time_add(start_ns, sending_time_ns(settings, size));
    self->sent_ns[self->oldest] = self->last_sent_ns;
    self->oldest = (self->oldest + 1) % settings->queue_frames;

    int64_t jitter_ns = (int64_t)random_below(&self->jitter, (uint64_t)settings->jitter_ns + 1);
    if (random_chance(&self->loss, settings->loss))
        return EGRESS_LOST;

    int64_t wire_ns = orr_time_add(settings->latency_ns, jitter_ns);
    self->last_arrival_ns = MAX(self->last_arrival_ns, orr_time_add(self->last_sent_ns, wire_ns));
    *arrival_ns = self->last_arrival_ns;
    return EGRESS_ARRIVES;
}
