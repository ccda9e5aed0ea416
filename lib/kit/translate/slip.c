/* The translator for IP packets on a byte stream (RFC 1055). */
#include "kit/translate/proxy.h"

#include <glib.h>

enum { END = 0xc0, ESCAPE = 0xdb, ESCAPED_END = 0xdc, ESCAPED_ESCAPE = 0xdd };

typedef struct {
    translator_t base;
    proxy_t *proxy;
    uint8_t *encoded; /* room for a packet in which every byte is escaped */
    uint8_t *packet;  /* what has come since the last END */
    size_t size;
    bool escaping;
    translator_verdict_t damage; /* the first fault since the last END */
} slip_t;

static translator_verdict_t from_guest(translator_t *base, const ethernet_t *frame) {
    slip_t *self = (slip_t *)base;
    span_t packet;
    translator_verdict_t verdict = proxy_from_guest(self->proxy, frame, &packet);
    if (packet.size == 0)
        return verdict;
    size_t size = 0;
    self->encoded[size++] = END; /* ends any noise on the line */
    for (size_t i = 0; i < packet.size; i++) {
        uint8_t byte = packet.data[i];
        if (byte == END || byte == ESCAPE) {
            self->encoded[size++] = ESCAPE;
            byte = byte == END ? ESCAPED_END : ESCAPED_ESCAPE;
        }
        self->encoded[size++] = byte;
    }
    self->encoded[size++] = END;
    translator_to_link(base, (span_t){self->encoded, size});
    return TRANSLATOR_OK;
}

static void start_afresh(slip_t *self, translator_verdict_t verdict) {
    if (verdict != TRANSLATOR_OK)
        self->base.counts.link.dropped[verdict]++;
    self->size = 0;
    self->escaping = false;
    self->damage = TRANSLATOR_OK;
}

static translator_verdict_t end_packet(slip_t *self) {
    if (self->damage != TRANSLATOR_OK)
        return self->damage;
    if (self->escaping)
        return TRANSLATOR_MALFORMED;
    if (self->size == 0)
        return TRANSLATOR_OK;
    return proxy_from_link(self->proxy, (span_t){self->packet, self->size});
}

static translator_verdict_t take_byte(slip_t *self, uint8_t byte) {
    if (self->escaping) {
        if (byte != ESCAPED_END && byte != ESCAPED_ESCAPE)
            return TRANSLATOR_MALFORMED;
        byte = byte == ESCAPED_END ? END : ESCAPE;
        self->escaping = false;
    } else if (byte == ESCAPE) {
        self->escaping = true;
        return TRANSLATOR_OK;
    }
    if (self->size == proxy_mtu(self->proxy))
        return TRANSLATOR_OVERSIZED;
    self->packet[self->size++] = byte;
    return TRANSLATOR_OK;
}

/* A piece of the stream may hold many packets, so their drops are counted one by one. */
static translator_verdict_t from_link(translator_t *base, span_t bytes) {
    slip_t *self = (slip_t *)base;
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] == END)
            start_afresh(self, end_packet(self));
        else if (self->damage == TRANSLATOR_OK)
            self->damage = take_byte(self, bytes.data[i]);
    }
    return TRANSLATOR_OK;
}

static void finish(translator_t *base) {
    slip_t *self = (slip_t *)base;
    bool begun = self->size > 0 || self->escaping;
    start_afresh(self,
                 self->damage == TRANSLATOR_OK && begun ? TRANSLATOR_UNFINISHED : self->damage);
}

static void release(translator_t *base) {
    slip_t *self = (slip_t *)base;
    proxy_destroy(&self->proxy);
    g_free(self->encoded);
    g_free(self->packet);
}

translator_t *translator_new_slip(const ip_options_t *options, translator_sink_t sink) {
    static const translator_kind_t KIND = {from_guest, from_link, finish, release};
    slip_t *self = translator_allocate(sizeof *self, &KIND, sink);
    self->proxy = proxy_new(options, &self->base);
    self->encoded = g_malloc(2 * proxy_mtu(self->proxy) + 2);
    self->packet = g_malloc(proxy_mtu(self->proxy));
    return &self->base;
}
