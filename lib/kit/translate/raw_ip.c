/* The translator for bare IP packets. */
#include "kit/translate/proxy.h"

typedef struct {
    translator_t base;
    proxy_t *proxy;
} raw_ip_t;

static translator_verdict_t from_guest(translator_t *base, const ethernet_t *frame) {
    span_t packet;
    translator_verdict_t verdict = proxy_from_guest(((raw_ip_t *)base)->proxy, frame, &packet);
    if (packet.size > 0)
        translator_to_link(base, packet);
    return verdict;
}

static translator_verdict_t from_link(translator_t *base, span_t packet) {
    return proxy_from_link(((raw_ip_t *)base)->proxy, packet);
}

static void release(translator_t *base) {
    proxy_destroy(&((raw_ip_t *)base)->proxy);
}

translator_t *translator_new_ip(const ip_options_t *options, translator_sink_t sink) {
    static const translator_kind_t KIND = {from_guest, from_link, NULL, release};
    raw_ip_t *self = translator_allocate(sizeof *self, &KIND, sink);
    self->proxy = proxy_new(options, &self->base);
    return &self->base;
}
