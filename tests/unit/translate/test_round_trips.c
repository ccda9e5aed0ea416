/* Seeded packets, sound and unsound, through one translator and back through another. */
#include "bench.h"

#include "kit/random/stream.h"

enum { ROUNDS = 3000, MAX_FRAME = 2400 };

static random_stream_t chance;
static bench_t near;
static bench_t far;
static uint8_t room[MAX_FRAME];

static void start(void) {
    chance = random_stream(1, "round trips", 0);
}

static void stop(void) {
    bench_clear(&near);
    bench_clear(&far);
}

TestSuite(round_trip, .init = start, .fini = stop);

static size_t below(size_t bound) {
    return random_below(&chance, bound);
}

/* Often the values that the codecs treat apart. */
static void fill(uint8_t *bytes, size_t size) {
    static const uint8_t SPECIAL[] = {0, 0, 0, 1, 64, 0xb1, 0xc0, 0xdb, 0xdc, 0xf0, 0xf0, 0xff};
    for (size_t i = 0; i < size; i++)
        bytes[i] = below(3) ? SPECIAL[below(sizeof SPECIAL)] : (uint8_t)below(256);
}

static mac_t draw_mac(void) {
    mac_t mac = {{0x02}};
    size_t drawn = below(2) ? 2 : MAC_SIZE;
    fill(mac.bytes + MAC_SIZE - drawn, drawn);
    mac.bytes[0] &= 0xfe;
    return mac;
}

/* An address that one of the compressed forms fits, or misses by a byte. */
static void draw_ipv6_address(uint8_t *address, mac_t mac) {
    static const char *const PATTERNS[] = {
        "fe80::", "fd00::",  "2001:db8:8000::", "fe80::ff:fe00:1234", "fd00::ff:fe00:1",
        "::",     "ff02::1", "ff05::1:3",       "ff02::1:ff00:1",     "ff3e:40:fd00::1234"};
    size_t pattern = below(G_N_ELEMENTS(PATTERNS));
    ip_address_t drawn;
    cr_assert(ip_address_from_text(PATTERNS[pattern], &drawn));
    const uint8_t *m = mac.bytes;
    if (pattern < 3)
        memcpy(drawn.bytes + 8, (uint8_t[]){m[0] ^ 2, m[1], m[2], 0xff, 0xfe, m[3], m[4], m[5]}, 8);
    if (below(3) == 0)
        fill(drawn.bytes + below(IPV6_ADDRESS_SIZE), 1);
    memcpy(address, drawn.bytes, IPV6_ADDRESS_SIZE);
}

/* Only the version and the length are sure to be right. */
static span_t draw_ip_frame(int version, size_t max_packet_size) {
    size_t size = IPV6_HEADER_SIZE + below(below(2) ? 120 : max_packet_size - IPV6_HEADER_SIZE + 1);
    uint8_t *ip = room + ETHERNET_HEADER_SIZE;
    ethernet_t frame = {draw_mac(), draw_mac(), ETHERNET_IPV4, {ip, size}};
    fill(ip, size);
    ip[0] = (uint8_t)(version << 4 | (ip[0] & 0xf));
    if (version == 4) {
        wire_put16(ip + 2, (uint16_t)size);
    } else {
        frame.type = ETHERNET_IPV6;
        wire_put16(ip + 4, (uint16_t)(size - IPV6_HEADER_SIZE));
        draw_ipv6_address(ip + 8, frame.source);
        draw_ipv6_address(ip + 24, frame.destination);
        if (below(4))
            ip[6] = PROTOCOL_UDP;
        if (below(4))
            wire_put16(ip + IPV6_HEADER_SIZE + 4, (uint16_t)(size - IPV6_HEADER_SIZE));
    }
    return ethernet_build(&frame, (buffer_t){room, sizeof room});
}

static bool arrived_but_for_macs(span_t frame) {
    span_t arrived = output(far.to_guest, 0);
    return same(span_slice(arrived, 2 * MAC_SIZE, arrived.size),
                span_slice(frame, 2 * MAC_SIZE, frame.size));
}

Test(round_trip, ip) {
    near.translator = translator_new_ip(NULL, bench_sink(&near));
    far.translator = translator_new_ip(NULL, bench_sink(&far));
    for (int round = 0; round < ROUNDS; round++) {
        span_t frame = draw_ip_frame(round % 2 ? 4 : 6, ETHERNET_MTU);
        from_guest(&near, frame);
        from_link(&far, output(near.to_link, 0));
        cr_assert(arrived_but_for_macs(frame), "round %d", round);
    }
}

Test(round_trip, slip_in_pieces_of_any_size) {
    near.translator = translator_new_slip(NULL, bench_sink(&near));
    far.translator = translator_new_slip(NULL, bench_sink(&far));
    for (int round = 0; round < ROUNDS; round++) {
        span_t frame = draw_ip_frame(round % 2 ? 4 : 6, ETHERNET_MTU);
        from_guest(&near, frame);
        span_t stream = output(near.to_link, 0);
        for (size_t at = 0, end; at < stream.size; at = end) {
            end = at + 1 + below(stream.size - at);
            from_link(&far, span_slice(stream, at, end));
        }
        cr_assert(arrived_but_for_macs(frame), "round %d", round);
    }
}

static void check_wifi(wifi_role_t from, wifi_role_t to) {
    static const uint16_t TYPES[] = {0x0600, 0x0800, 0x0806, 0x80f3, 0x8100, 0x8137, 0xffff};
    near.translator = translator_new_wifi(&(wifi_options_t){.role = from}, bench_sink(&near));
    far.translator = translator_new_wifi(&(wifi_options_t){.role = to}, bench_sink(&far));
    for (int round = 0; round < ROUNDS; round++) {
        span_t frame = {room, ETHERNET_HEADER_SIZE + below(below(2) ? 60 : 2297)};
        fill(room, frame.size);
        wire_put16(room + 2 * MAC_SIZE, TYPES[below(G_N_ELEMENTS(TYPES))]);
        from_guest(&near, frame);
        from_link(&far, output(near.to_link, 0));
        cr_assert(same(output(far.to_guest, 0), frame), "round %d", round);
    }
}

Test(round_trip, wifi_ad_hoc) {
    check_wifi(WIFI_AD_HOC, WIFI_AD_HOC);
}

Test(round_trip, wifi_to_an_access_point) {
    check_wifi(WIFI_STATION, WIFI_ACCESS_POINT);
}

Test(round_trip, wifi_from_an_access_point) {
    check_wifi(WIFI_ACCESS_POINT, WIFI_STATION);
}

Test(round_trip, lowpan_with_fragments_in_any_order) {
    lowpan_options_t options = {
        .pan = 0xabcd,
        .contexts = {{{6, {0xfd}}, 64}, {{6, {0x20, 0x01, 0x0d, 0xb8, 0x80}}, 33}},
        .context_count = 2};
    near.translator = translator_new_lowpan(&options, bench_sink(&near));
    far.translator = translator_new_lowpan(&options, bench_sink(&far));
    for (int round = 0; round < ROUNDS; round++) {
        span_t frame = draw_ip_frame(6, 2047);
        from_guest(&near, frame);
        while (near.to_link->len > 0) {
            size_t next = below(near.to_link->len);
            if (from_link(&far, output(near.to_link, next)) != TRANSLATOR_OK)
                cr_assert_fail("round %d", round);
            g_ptr_array_remove_index_fast(near.to_link, (guint)next);
        }
        cr_assert(same(output(far.to_guest, 0), frame), "round %d", round);
    }
    cr_assert_eq(translator_counts(far.translator)->guest.sent, ROUNDS);
}
