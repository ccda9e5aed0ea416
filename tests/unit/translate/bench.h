/* A translator on the bench: its outputs are kept for the test to look at. */
#ifndef ORRERY_TESTS_TRANSLATE_BENCH_H
#define ORRERY_TESTS_TRANSLATE_BENCH_H

#include "base/quantity.h"
#include "kit/frames/ethernet.h"
#include "kit/frames/transport.h"
#include "kit/translate/translator.h"

#include <criterion/criterion.h>
#include <glib.h>

typedef struct {
    translator_t *translator;
    GPtrArray *to_guest; /* of GBytes; each input empties both */
    GPtrArray *to_link;
    int64_t now_ns;
} bench_t;

/* Readies the bench, and gives the sink for its translator. */
translator_sink_t bench_sink(bench_t *self);
void bench_clear(bench_t *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(bench_t, bench_clear)

/* Each gives an input, and tells the cause of the drop that it brought about, or TRANSLATOR_OK. */
translator_verdict_t from_guest(bench_t *self, span_t frame);
translator_verdict_t from_link(bench_t *self, span_t bytes);

/* One of the outputs. */
span_t output(const GPtrArray *outputs, size_t index);

/* Bytes from hexadecimal, in which spaces do not count. They last for the next few calls. */
span_t hex(const char *text);

/* A frame with a UDP datagram of `size` bytes of counting payload. It lasts until the next call. */
span_t udp_frame(mac_t from_mac, const char *from, mac_t to_mac, const char *to, size_t size);

/* What follows the Ethernet header. */
span_t payload_of(span_t frame);

bool same(span_t a, span_t b);

static const mac_t MAC_A = {{0x52, 0x54, 0, 0, 0, 0x0a}};
static const mac_t MAC_B = {{0x52, 0x54, 0, 0, 0, 0x0b}};
#define HEX_A "52540000000a"
#define HEX_B "52540000000b"

#endif
