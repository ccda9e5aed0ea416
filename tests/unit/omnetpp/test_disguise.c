#include "coupling/disguise.h"
#include "kit/frames/transport.h"

#include <criterion/criterion.h>
#include <glib.h>

static const mac_t ONE = {{2, 0, 0, 0, 0, 1}};
static const mac_t TWO = {{2, 0, 0, 0, 0, 2}};

enum { TYPE_OFFSET = 2 * MAC_SIZE, UDP_LENGTH_OFFSET = 38 };

static size_t build_datagram(mac_t destination, uint8_t frame[DISGUISE_MAX_FRAME_SIZE]) {
    buffer_t out = {frame, DISGUISE_MAX_FRAME_SIZE};
    ip_packet_t packet = {.source = ipv4_address(0x0a000001),
                          .destination = ipv4_address(0x0a000002),
                          .hop_limit = IP_USUAL_HOP_LIMIT};
    udp_build(&(udp_t){.payload = {(const uint8_t *)"text", 4}}, &packet, out);
    ethernet_t ethernet = {destination, ONE, ETHERNET_IPV4, ip_build(&packet, out)};
    return ethernet_build(&ethernet, out).size;
}

static unsigned type_shown(mac_t destination, size_t spoiled_offset) {
    uint8_t frame[DISGUISE_MAX_FRAME_SIZE];
    size_t size = build_datagram(destination, frame);
    frame[spoiled_offset] ^= 0x40;
    disguise_apply(frame, size);
    return wire_get16(frame + TYPE_OFFSET);
}

Test(disguise, hides_from_inet_only_what_it_would_choke_on) {
    cr_assert_eq(type_shown(TWO, ETHERNET_MIN_SIZE - 1), ETHERNET_IPV4);
    cr_assert_eq(type_shown(TWO, ETHERNET_HEADER_SIZE + 8), DISGUISE_OPAQUE_TYPE);
    cr_assert_eq(type_shown(TWO, UDP_LENGTH_OFFSET), ETHERNET_IPV4, "routers must forward it");
    cr_assert_eq(type_shown(MAC_BROADCAST, UDP_LENGTH_OFFSET), DISGUISE_OPAQUE_TYPE);
}

Test(disguise, stays_on_a_frame_that_a_router_made) {
    uint8_t frame[DISGUISE_MAX_FRAME_SIZE];
    size_t size = build_datagram(TWO, frame);
    disguise_t disguise = disguise_apply(frame, size);
    memcpy(frame + MAC_SIZE, TWO.bytes, MAC_SIZE);
    cr_assert_not(disguise_remove(&disguise, frame, &size));
    cr_assert(mac_equal(mac_at(frame + MAC_SIZE), TWO));
}

Test(disguise, comes_off_any_frame_with_the_padding) {
    g_autoptr(GRand) draw = g_rand_new_with_seed(1);
    for (int round = 0; round < 20000; round++) {
        uint8_t sent[DISGUISE_MAX_FRAME_SIZE];
        build_datagram(TWO, sent);
        for (int i = g_rand_int_range(draw, 0, 6); i > 0; i--)
            sent[g_rand_int_range(draw, 0, ETHERNET_MIN_SIZE)] = (uint8_t)g_rand_int(draw);
        if (round % 10 == 0)
            memset(sent + MAC_SIZE, 0, MAC_SIZE);
        size_t size = g_rand_int_range(draw, ETHERNET_HEADER_SIZE, ETHERNET_MIN_SIZE + 1);

        uint8_t frame[ETHERNET_MIN_SIZE] = {0};
        memcpy(frame, sent, size);
        disguise_t disguise = disguise_apply(frame, size);
        cr_assert(!mac_is_group(mac_at(frame)) || mac_equal(mac_at(frame), MAC_BROADCAST));
        cr_assert_not(mac_equal(mac_at(frame + MAC_SIZE), (mac_t){{0}}));
        size_t left_size = sizeof frame;
        cr_assert(disguise_remove(&disguise, frame, &left_size));
        cr_assert(left_size == size && memcmp(frame, sent, size) == 0);
    }
}
