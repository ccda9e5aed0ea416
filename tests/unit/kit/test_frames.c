#include "kit/flows/flow_key.h"
#include "kit/frames/checksum.h"
#include "kit/frames/ethernet.h"
#include "kit/frames/transport.h"
#include "kit/random/stream.h"

#include <criterion/criterion.h>
#include <glib.h>

static uint8_t storage[256];
static const buffer_t BUFFER = {storage, sizeof storage};
static const span_t HELLO = {(const uint8_t *)"hello", 5};

static ip_packet_t packet_of_version(int version) {
    ip_packet_t packet = {.hop_limit = 9};
    cr_assert(ip_address_from_text(version == 4 ? "10.0.0.1" : "fd00::1", &packet.source));
    cr_assert(ip_address_from_text(version == 4 ? "10.0.0.2" : "fd00::2", &packet.destination));
    return packet;
}

static bool is_hello(span_t payload) {
    return payload.size == HELLO.size && memcmp(payload.data, HELLO.data, HELLO.size) == 0;
}

/* Kinds 0 to 2 are UDP, TCP and ICMP in IPv4; 3 to 5 the same in IPv6. */
enum { KINDS = 6 };

static span_t build_sample(int kind, buffer_t out) {
    ip_packet_t packet = packet_of_version(kind < 3 ? 4 : 6);
    if (kind % 3 == 0)
        udp_build(&(udp_t){1000, 2000, HELLO}, &packet, out);
    else if (kind % 3 == 1)
        tcp_build(&(tcp_t){1000, 2000, 0xfedcba98, 4, TCP_SYN, 512, HELLO}, &packet, out);
    else
        icmp_build(&(icmp_t){8, 1, 0xfedcba98, HELLO}, &packet, out);
    ethernet_t ethernet = {.destination = MAC_BROADCAST,
                           .type = kind < 3 ? ETHERNET_IPV4 : ETHERNET_IPV6,
                           .payload = ip_build(&packet, out)};
    return ethernet_build(&ethernet, out);
}

Test(frames, checksum_of_the_example_in_rfc_1071) {
    const uint8_t bytes[] = {0x00, 0x01, 0xf2, 0x03, 0xf4, 0xf5, 0xf6, 0xf7};
    cr_assert_eq(checksum_finish(checksum_add(0, (span_t){bytes, 8})), 0xffff - 0xddf2);
    cr_assert_eq(checksum_finish(checksum_add(0, (span_t){bytes, 3})), 0xffff - 0xf201);
}

Test(frames, what_is_built_parses_back) {
    for (int kind = 0; kind < KINDS; kind++) {
        ethernet_t ethernet;
        ip_packet_t packet;
        udp_t udp;
        tcp_t tcp;
        icmp_t icmp;
        cr_assert(ethernet_parse(build_sample(kind, BUFFER), &ethernet));
        cr_assert(ip_parse(ethernet.payload, &packet) && ip_checksum_ok(ethernet.payload));
        cr_assert(ip_address_equal(packet.source, packet_of_version(kind < 3 ? 4 : 6).source));
        cr_assert(packet.hop_limit == 9 && transport_checksum_ok(&packet));
        cr_assert_eq(udp_parse(&packet, &udp) && udp.destination_port == 2000 &&
                         is_hello(udp.payload),
                     kind % 3 == 0);
        cr_assert_eq(tcp_parse(&packet, &tcp) && tcp.sequence == 0xfedcba98 &&
                         tcp.flags == TCP_SYN && is_hello(tcp.payload),
                     kind % 3 == 1);
        cr_assert_eq(icmp_parse(&packet, &icmp) && icmp.parameter == 0xfedcba98 &&
                         is_hello(icmp.payload),
                     kind % 3 == 2);

        storage[packet.payload.data - storage + packet.payload.size - 1] ^= 1;
        cr_assert_not(transport_checksum_ok(&packet));
    }
}

Test(frames, a_buffer_that_is_too_small_fails_the_whole_build) {
    for (int kind = 0; kind < KINDS; kind++) {
        size_t needed = build_sample(kind, BUFFER).size;
        for (size_t capacity = 1; capacity <= needed; capacity++) {
            g_autofree uint8_t *exact = g_malloc(capacity);
            span_t frame = build_sample(kind, (buffer_t){exact, capacity});
            cr_assert_eq(span_failed(frame), capacity < needed);
        }
    }
}

Test(frames, udp_never_writes_the_checksum_that_means_none) {
    for (uint32_t port = 0; port <= UINT16_MAX; port++) {
        ip_packet_t packet = packet_of_version(6);
        udp_build(&(udp_t){(uint16_t)port, 7, HELLO}, &packet, BUFFER);
        cr_assert(transport_checksum_ok(&packet));
    }
}

Test(frames, ipv6_extension_headers_are_passed_over_and_fragments_noticed) {
    uint8_t payload[] = {44, 0, 1, 4, 0, 0, 0, 0, /* hop-by-hop options */
                         17, 0, 0, 0, 0, 0, 0, 1, /* a fragment that is the whole */
                         0,  1, 0, 2, 0, 8, 0, 0};
    for (uint8_t more = 0; more <= 1; more++) {
        payload[11] = more;
        ip_packet_t packet = packet_of_version(6);
        packet.payload = (span_t){payload, sizeof payload};
        udp_t udp;
        cr_assert(ip_parse(ip_build(&packet, BUFFER), &packet));
        cr_assert(packet.protocol == PROTOCOL_UDP && packet.is_fragment == more);
        cr_assert_eq(udp_parse(&packet, &udp), !more);
    }
}

static void assert_within(span_t part, span_t whole) {
    cr_assert(part.data >= whole.data && part.size <= whole.size &&
              part.data + part.size <= whole.data + whole.size);
}

/* Returns whether it got as far as a transport header. */
static bool parse_every_way(span_t frame) {
    flow_key_t key = flow_key_of_ethernet(frame);
    g_free(flow_key_name(&key));
    ethernet_t ethernet;
    if (!ethernet_parse(frame, &ethernet))
        return false;
    ethernet_skip_tag(&ethernet);
    arp_parse(ethernet.payload, &(arp_t){0});
    ip_packet_t packet;
    if (!ip_parse(ethernet.payload, &packet))
        return false;
    assert_within(packet.payload, frame);
    ip_checksum_ok(ethernet.payload);
    transport_checksum_ok(&packet);

    udp_t udp;
    tcp_t tcp;
    icmp_t icmp;
    if (udp_parse(&packet, &udp))
        assert_within(udp.payload, frame);
    else if (tcp_parse(&packet, &tcp))
        assert_within(tcp.payload, frame);
    else if (icmp_parse(&packet, &icmp))
        assert_within(icmp.payload, frame);
    else
        return false;
    return true;
}

/* Each case has an allocation of its exact size, so that ASan sees a read past it. */
Test(frames, damaged_frames_never_parse_to_bytes_outside_them) {
    enum { CASES = 100000 };
    random_stream_t stream = random_stream(1, "damage", 0);
    int deep = 0;
    for (int i = 0; i < CASES; i++) {
        size_t size = build_sample(i % KINDS, BUFFER).size;
        for (int change = 0; change < 3; change++) {
            size_t at = random_below(&stream, size);
            storage[at] = (uint8_t)random_below(&stream, change == 0 ? 256 : 64);
        }
        if (random_chance(&stream, 0.3))
            size = random_below(&stream, size);
        g_autofree uint8_t *exact = g_memdup2(storage, size);
        deep += parse_every_way((span_t){exact, size});
    }
    cr_assert(deep > CASES / 4 && deep < CASES * 3 / 4);
}

Test(frames, addresses_as_text) {
    char text[ADDRESS_TEXT_SIZE];
    mac_t mac;
    ip_address_t ip;
    cr_assert(mac_from_text("02-AB-00-00-00-ff", &mac));
    cr_assert_str_eq(mac_format(mac, text), "02:ab:00:00:00:ff");
    cr_assert(ip_address_from_text("FD00:0::1", &ip));
    cr_assert_str_eq(ip_address_format(ip, text), "fd00::1");
    cr_assert(ip_address_from_text("10.0.0.1", &ip) && ipv4_number(ip) == 0x0a000001);

    const char *bad[] = {"",
                         "10.0.0",
                         "10.0.0.256",
                         "02:00:00:00:00",
                         "02:00:00:00:00:0g",
                         "02:00-00:00:00:01",
                         "02:00:00:00:00:011"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        cr_assert(!mac_from_text(bad[i], &mac) && !ip_address_from_text(bad[i], &ip), "%s", bad[i]);
}
