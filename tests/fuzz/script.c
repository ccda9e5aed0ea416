#include "script.h"

#include "base/quantity.h"
#include "kit/frames/transport.h"
#include "kit/translate/cursor.h"
#include "kit/translate/datagram.h"

#include <glib.h>

/* Each step of a script is a byte of these flags, a size in one byte or two, and that many
 * bytes. */
enum { FROM_GUEST = 0x01, WRAPPED = 0x02, AS_ICMP = 0x04, LONG = 0x08, SECONDS_SHIFT = 4 };
enum { MAX_STEP_BYTES = 4095, MAX_HEADER_BYTES = 128 };
enum { FIRST_ETHERNET_TYPE = 0x0600, FIRST_DISCOVERY_TYPE = 133, LAST_DISCOVERY_TYPE = 137 };

typedef struct {
    const codec_t *codec;
    translator_t *near;
    translator_t *far;
    int64_t now_ns;
    GByteArray *arrived; /* the far translator's first frame in this step */
} stage_t;

static void near_to_guest(void *stage, span_t frame) {
    (void)stage;
    g_assert(frame.size >= ETHERNET_HEADER_SIZE);
    g_free(g_memdup2(frame.data, frame.size)); /* has ASan look at every byte */
}

static void near_to_link(void *context, span_t bytes) {
    stage_t *stage = context;
    g_assert(bytes.size > 0 && bytes.size <= stage->codec->max_link_bytes);
    translator_from_link(stage->far, stage->now_ns, bytes);
}

static void far_to_guest(void *context, span_t frame) {
    stage_t *stage = context;
    if (stage->arrived->len == 0)
        g_byte_array_append(stage->arrived, frame.data, (guint)frame.size);
}

static void far_to_link(void *stage, span_t bytes) {
    (void)stage;
    (void)bytes;
    g_assert_not_reached();
}

/* A fuzzer cannot guess lengths and checksums, so this makes a sound frame from its bytes. */
static span_t wrap_in_ipv6(span_t bytes, bool as_icmp, buffer_t out) {
    cursor_t in = {.rest = bytes};
    ethernet_t frame = {.type = ETHERNET_IPV6};
    ip_packet_t packet = {.source.version = 6, .destination.version = 6, .hop_limit = UINT8_MAX};
    uint8_t kind = cursor_byte(&in);
    cursor_copy(&in, frame.destination.bytes, MAC_SIZE);
    cursor_copy(&in, frame.source.bytes, MAC_SIZE);
    cursor_copy(&in, packet.source.bytes, IPV6_ADDRESS_SIZE);
    cursor_copy(&in, packet.destination.bytes, IPV6_ADDRESS_SIZE);
    if (as_icmp) {
        icmp_build(&(icmp_t){.type = kind, .payload = in.rest}, &packet, out);
    } else {
        udp_t udp = {.source_port = cursor_big16(&in)};
        udp.destination_port = cursor_big16(&in);
        udp.payload = in.rest;
        udp_build(&udp, &packet, out);
    }
    frame.payload = ip_build(&packet, out);
    return ethernet_build(&frame, out);
}

/* Its link addresses are translated, and a malformed one may come out changed. */
static bool is_discovery(span_t bytes) {
    ip_packet_t packet;
    icmp_t icmp;
    return ip_parse(bytes, &packet) && icmp_parse(&packet, &icmp) &&
           icmp.type >= FIRST_DISCOVERY_TYPE && icmp.type <= LAST_DISCOVERY_TYPE;
}

static void check_arrival(const stage_t *stage, span_t sent) {
    span_t arrived = {stage->arrived->data, stage->arrived->len};
    ethernet_t frame;
    datagram_t datagram;
    bool parsed = ethernet_parse(sent, &frame);
    g_assert(parsed);
    if (stage->codec->carries_ethernet) {
        if (frame.type >= FIRST_ETHERNET_TYPE)
            g_assert_cmpmem(arrived.data, arrived.size, sent.data, sent.size);
        return;
    }
    translator_verdict_t verdict = datagram_from_frame(&frame, &datagram);
    g_assert(verdict == TRANSLATOR_OK && arrived.size > 0);
    if (is_discovery(datagram.bytes))
        return;
    g_assert(arrived.size == MAX(ETHERNET_HEADER_SIZE + datagram.bytes.size, ETHERNET_MIN_SIZE));
    g_assert_cmpmem(arrived.data + ETHERNET_HEADER_SIZE, datagram.bytes.size, datagram.bytes.data,
                    datagram.bytes.size);
}

static void play_step(stage_t *stage, uint8_t flags, span_t bytes) {
    uint8_t room[MAX_STEP_BYTES + MAX_HEADER_BYTES];
    buffer_t out = {room, sizeof room};
    if (flags & WRAPPED && flags & FROM_GUEST) {
        bytes = wrap_in_ipv6(bytes, flags & AS_ICMP, out);
    } else if (flags & WRAPPED && stage->codec->link_header.size > 0) {
        span_t header = stage->codec->link_header;
        bytes = span_wrap(bytes, header.size, sizeof room, out);
        memcpy(room, header.data, header.size);
    }
    /* A block of just this size, so that ASan sees a read past the end. */
    g_autofree uint8_t *copy = g_memdup2(bytes.data, bytes.size);
    bytes.data = copy;
    stage->now_ns += (flags >> SECONDS_SHIFT) * NS_PER_S;
    g_byte_array_set_size(stage->arrived, 0);
    uint64_t sent_before = translator_counts(stage->near)->link.sent;
    if (flags & FROM_GUEST)
        translator_from_guest(stage->near, stage->now_ns, bytes);
    else
        translator_from_link(stage->near, stage->now_ns, bytes);
    if (translator_counts(stage->near)->link.sent > sent_before)
        check_arrival(stage, bytes);
}

void script_play(const codec_t *codec, span_t script) {
    cursor_t in = {.rest = script};
    uint8_t variant = cursor_byte(&in);
    stage_t stage = {.codec = codec, .arrived = g_byte_array_new()};
    stage.near = codec->create(variant, (translator_sink_t){near_to_guest, near_to_link, &stage});
    stage.far = codec->create(variant, (translator_sink_t){far_to_guest, far_to_link, &stage});
    while (in.rest.size > 0) {
        uint8_t flags = cursor_byte(&in);
        size_t size = flags & LONG ? cursor_big16(&in) & MAX_STEP_BYTES : cursor_byte(&in);
        play_step(&stage, flags, cursor_take(&in, MIN(size, in.rest.size)));
    }
    translator_finish(stage.near, stage.now_ns);
    translator_destroy(&stage.near);
    translator_destroy(&stage.far);
    g_byte_array_unref(stage.arrived);
}
