#include "kit/translate/kind.h"

#include <glib.h>

void *translator_allocate(size_t size, const translator_kind_t *kind, translator_sink_t sink) {
    translator_t *self = g_malloc0(size);
    self->kind = kind;
    self->sink = sink;
    return self;
}

void translator_destroy(translator_t **self) {
    if (*self && (*self)->kind->release)
        (*self)->kind->release(*self);
    g_clear_pointer(self, g_free);
}

static void count_input(translator_side_t *side, translator_verdict_t verdict) {
    side->received++;
    if (verdict != TRANSLATOR_OK)
        side->dropped[verdict]++;
}

void translator_from_guest(translator_t *self, int64_t now_ns, span_t frame) {
    self->now_ns = now_ns;
    ethernet_t ethernet;
    bool whole = ethernet_parse(frame, &ethernet);
    count_input(&self->counts.guest,
                whole ? self->kind->from_guest(self, &ethernet) : TRANSLATOR_TRUNCATED);
}

void translator_from_link(translator_t *self, int64_t now_ns, span_t bytes) {
    self->now_ns = now_ns;
    count_input(&self->counts.link, self->kind->from_link(self, bytes));
}

void translator_finish(translator_t *self, int64_t now_ns) {
    self->now_ns = now_ns;
    if (self->kind->finish)
        self->kind->finish(self);
}

void translator_to_guest(translator_t *self, span_t frame) {
    g_assert(!span_failed(frame));
    self->counts.guest.sent++;
    self->sink.to_guest(self->sink.context, frame);
}

void translator_to_link(translator_t *self, span_t bytes) {
    g_assert(!span_failed(bytes));
    self->counts.link.sent++;
    self->sink.to_link(self->sink.context, bytes);
}

const translator_counts_t *translator_counts(const translator_t *self) {
    return &self->counts;
}

const char *translator_verdict_name(translator_verdict_t verdict) {
    static const char *const NAMES[TRANSLATOR_VERDICTS] = {
        "ok",      "truncated", "oversized", "malformed", "unsupported",
        "foreign", "duplicate", "timed_out", "evicted",   "unfinished"};
    return NAMES[verdict];
}
