#include "bench.h"

#include "kit/translate/discovery.h"

#define ARP(operation, sender, target)                                                             \
    hex("ffffffffffff" HEX_A "0806 0001 0800 0604" operation HEX_A sender "000000000000" target)

static bench_t bench;

static void start_ip(void) {
    bench.translator = translator_new_ip(NULL, bench_sink(&bench));
}

static void start_shared(void) {
    ip_options_t options = {.remote = {{{4, {10, 0, 0, 128}}, 25}}, .remote_count = 1};
    bench.translator = translator_new_ip(&options, bench_sink(&bench));
}

static void start_slip(void) {
    bench.translator = translator_new_slip(&(ip_options_t){.mtu = 100}, bench_sink(&bench));
}

static void stop(void) {
    bench_clear(&bench);
}

TestSuite(ip, .init = start_ip, .fini = stop);
TestSuite(shared, .init = start_shared, .fini = stop);
TestSuite(slip, .init = start_slip, .fini = stop);

static span_t packet_to(const char *from, const char *to) {
    return payload_of(udp_frame(MAC_B, from, MAC_A, to, 30));
}

static mac_t destination_of(span_t packet) {
    cr_assert_eq(from_link(&bench, packet), TRANSLATOR_OK);
    cr_assert(same(payload_of(output(bench.to_guest, 0)), packet));
    return mac_at(output(bench.to_guest, 0).data);
}

static span_t solicitation(const char *from, const char *wanted) {
    static uint8_t room[DISCOVERY_FRAME_SIZE];
    neighbour_t asker = {.mac = MAC_A};
    ip_address_t target;
    cr_assert(ip_address_from_text(from, &asker.ip) && ip_address_from_text(wanted, &target));
    return discovery_question(asker, target, (buffer_t){room, sizeof room});
}

Test(ip, answers_arp_for_any_other_address) {
    from_guest(&bench, ARP("0001", "0a000001", "0a0000fe"));
    span_t expected = hex(HEX_A "06040a0000fe 0806 0001 0800 0604 0002"
                                "06040a0000fe 0a0000fe" HEX_A "0a000001");
    cr_assert(same(span_slice(output(bench.to_guest, 0), 0, expected.size), expected));
    cr_assert_eq(bench.to_link->len, 0);
}

Test(ip, is_silent_to_probes_announcements_and_replies) {
    const span_t frames[] = {ARP("0001", "00000000", "0a000001"),
                             ARP("0001", "0a000001", "0a000001"),
                             ARP("0002", "0a000001", "0a000002"), solicitation("::", "fd00::1")};
    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        cr_assert_eq(from_guest(&bench, frames[i]), TRANSLATOR_OK);
        cr_assert_eq(bench.to_guest->len + bench.to_link->len, 0, "frame %zu", i);
    }
    from_guest(&bench, solicitation("fd00::1", "fd00::2"));
    cr_assert_eq(translator_counts(bench.translator)->answered, 1);
}

Test(ip, strips_padding) {
    span_t frame = udp_frame(MAC_A, "10.0.0.1", MAC_B, "10.0.0.2", 1);
    from_guest(&bench, frame);
    cr_assert_eq(frame.size, ETHERNET_MIN_SIZE);
    cr_assert(same(output(bench.to_link, 0), span_slice(payload_of(frame), 0, 29)));
}

Test(ip, broadcasts_to_a_guest_that_has_not_spoken_and_asks_once_a_second) {
    const struct {
        int64_t time_ns;
        size_t frames;
    } steps[] = {{0, 2}, {NS_PER_S - 1, 1}, {NS_PER_S, 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        bench.now_ns = steps[i].time_ns;
        cr_assert(mac_equal(destination_of(packet_to("10.0.0.2", "10.0.0.1")), MAC_BROADCAST));
        cr_assert_eq(bench.to_guest->len, steps[i].frames);
    }
    from_guest(&bench, ARP("0002", "0a000001", "0a000002"));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.2", "10.0.0.1")), MAC_A));
    /* The guest may have more addresses, or be a router. */
    cr_assert(mac_equal(destination_of(packet_to("fd00::2", "fd00::1")), MAC_A));
}

Test(ip, maps_groups) {
    from_guest(&bench, ARP("0001", "0a000001", "0a000002"));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.2", "255.255.255.255")), MAC_BROADCAST));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.2", "239.255.1.2")),
                        mac_at(hex("01005e7f0102").data)));
    cr_assert(mac_equal(destination_of(packet_to("fd00::2", "ff02::1:2")),
                        mac_at(hex("333300010002").data)));
}

Test(ip, counts_bad_input_by_cause) {
    span_t frame = udp_frame(MAC_A, "fd00::1", MAC_B, "fd00::2", 100);
    for (size_t size = 0; size < frame.size; size++) {
        cr_assert_eq(from_guest(&bench, span_slice(frame, 0, size)), TRANSLATOR_TRUNCATED);
        if (size < payload_of(frame).size)
            cr_assert_eq(from_link(&bench, span_slice(payload_of(frame), 0, size)),
                         TRANSLATOR_TRUNCATED);
    }
    cr_assert_eq(from_link(&bench, frame), TRANSLATOR_MALFORMED);
    cr_assert_eq(from_guest(&bench, hex(HEX_B HEX_A "0806 0001")), TRANSLATOR_MALFORMED);
    cr_assert_eq(from_guest(&bench, hex(HEX_B HEX_A "88cc 0000")), TRANSLATOR_UNSUPPORTED);
    frame = udp_frame(MAC_A, "10.0.0.1", MAC_B, "10.0.0.2", 1473);
    cr_assert_eq(from_guest(&bench, frame), TRANSLATOR_OVERSIZED);
    cr_assert_eq(from_link(&bench, payload_of(frame)), TRANSLATOR_OVERSIZED);
    const translator_counts_t *counts = translator_counts(bench.translator);
    cr_assert_eq(counts->guest.sent + counts->link.sent, 0);
}

Test(shared, stands_in_only_for_remote_addresses) {
    from_guest(&bench, ARP("0001", "0a000001", "0a00007f"));
    cr_assert_eq(bench.to_guest->len, 0);
    from_guest(&bench, ARP("0001", "0a000001", "0a000080"));
    cr_assert_eq(bench.to_guest->len, 1);
    cr_assert_eq(from_guest(&bench, udp_frame(MAC_A, "10.0.0.1", MAC_B, "10.0.0.2", 0)),
                 TRANSLATOR_FOREIGN);
}

Test(shared, tells_hosts_apart) {
    from_guest(&bench, udp_frame(MAC_A, "10.0.0.1", MAC_BROADCAST, "10.0.0.255", 0));
    from_guest(&bench, udp_frame(MAC_B, "10.0.0.2", MAC_BROADCAST, "10.0.0.255", 0));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.200", "10.0.0.1")), MAC_A));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.200", "10.0.0.2")), MAC_B));
    cr_assert(mac_equal(destination_of(packet_to("10.0.0.200", "10.0.0.3")), MAC_BROADCAST));
}

#define SLIP_PACKET "45000016 00000000 40fd0000 0a000001 0a000002"

Test(slip, escapes) {
    from_guest(&bench, hex(HEX_B HEX_A "0800" SLIP_PACKET "c0db"));
    cr_assert(same(output(bench.to_link, 0), hex("c0" SLIP_PACKET "dbdc dbdd c0")));
}

Test(slip, recovers_at_the_next_end) {
    cr_assert_eq(from_link(&bench, hex(SLIP_PACKET "db01 00 c0")), TRANSLATOR_MALFORMED);
    cr_assert_eq(from_link(&bench, hex(SLIP_PACKET "0000 db c0")), TRANSLATOR_MALFORMED);
    cr_assert_eq(from_link(&bench, hex(SLIP_PACKET "00 c0")), TRANSLATOR_TRUNCATED);
    for (int i = 0; i < 1000; i++)
        cr_assert_eq(from_link(&bench, hex(SLIP_PACKET)), TRANSLATOR_OK);
    cr_assert_eq(from_link(&bench, hex("c0 c0 c0")), TRANSLATOR_OVERSIZED);
    cr_assert_eq(translator_counts(bench.translator)->guest.sent, 0);

    cr_assert_eq(from_link(&bench, hex(SLIP_PACKET "0102 c0 45")), TRANSLATOR_OK);
    cr_assert(
        same(span_slice(payload_of(output(bench.to_guest, 0)), 0, 22), hex(SLIP_PACKET "0102")));
    translator_finish(bench.translator, 0);
    cr_assert_eq(translator_counts(bench.translator)->link.dropped[TRANSLATOR_UNFINISHED], 1);
}
