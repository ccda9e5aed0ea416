#include "kit/flows/tally.h"

#include "base/quantity.h"
#include "kit/flows/histogram.h"

/* Deliveries are told in the order of sending, which is not always that of arrival. So several
 * windows stay open; a delivery to one that has closed is left out of the peak. */
enum { OPEN_WINDOWS = 32 };

typedef struct {
    int64_t number;
    uint64_t bytes;
} window_t;

typedef struct {
    const char *cause;
    uint64_t count;
} drops_t;

struct tally {
    uint64_t sent;
    uint64_t delivered;
    uint64_t delivered_bytes;
    uint64_t dropped;
    GArray *drops; /* drops_t */
    histogram_t *latency_ns;
    int64_t window_ns;
    window_t windows[OPEN_WINDOWS];
    uint64_t peak_bytes;
};

tally_t *tally_new(int64_t window_ns) {
    tally_t *self = g_new0(tally_t, 1);
    self->drops = g_array_new(FALSE, FALSE, sizeof(drops_t));
    self->latency_ns = histogram_new();
    self->window_ns = window_ns;
    return self;
}

void tally_destroy(tally_t **self) {
    if (!*self)
        return;
    g_array_unref((*self)->drops);
    histogram_destroy(&(*self)->latency_ns);
    g_clear_pointer(self, g_free);
}

void tally_sent(tally_t *self) {
    self->sent++;
}

static void add_to_window(tally_t *self, size_t size, int64_t arrival_ns) {
    int64_t number = arrival_ns / self->window_ns;
    window_t *window = &self->windows[number % OPEN_WINDOWS];
    if (number < window->number)
        return;
    if (number > window->number)
        *window = (window_t){.number = number};
    window->bytes += size;
    self->peak_bytes = MAX(self->peak_bytes, window->bytes);
}

void tally_delivered(tally_t *self, size_t size, int64_t sent_ns, int64_t arrival_ns) {
    self->delivered++;
    self->delivered_bytes += size;
    histogram_add(self->latency_ns, arrival_ns - sent_ns);
    add_to_window(self, size, arrival_ns);
}

void tally_dropped(tally_t *self, const char *cause) {
    self->dropped++;
    for (guint i = 0; i < self->drops->len; i++) {
        drops_t *drops = &g_array_index(self->drops, drops_t, i);
        if (g_str_equal(drops->cause, cause)) {
            drops->count++;
            return;
        }
    }
    drops_t first = {.cause = cause, .count = 1};
    g_array_append_val(self->drops, first);
}

void tally_report(const tally_t *self, orr_federate_t *federate, const char *prefix) {
    double in_flight = (double)self->sent - (double)self->delivered - (double)self->dropped;
    double peak_bps = 8 * (double)self->peak_bytes * NS_PER_S / (double)self->window_ns;
    orr_metric(federate, (double)self->sent, "%ssent", prefix);
    orr_metric(federate, (double)self->delivered, "%sdelivered", prefix);
    orr_metric(federate, (double)self->dropped, "%sdropped", prefix);
    orr_metric(federate, in_flight, "%sin_flight", prefix);
    for (guint i = 0; i < self->drops->len; i++) {
        const drops_t *drops = &g_array_index(self->drops, drops_t, i);
        orr_metric(federate, (double)drops->count, "%sdropped_by/%s", prefix, drops->cause);
    }
    orr_metric(federate, (double)self->delivered_bytes, "%sdelivered_bytes", prefix);
    orr_metric(federate, peak_bps, "%speak_bps", prefix);

    g_autofree char *latency_key = g_strconcat(prefix, "latency_ns", NULL);
    histogram_report(self->latency_ns, federate, latency_key);
}
