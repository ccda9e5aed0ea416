#include "bench.h"

#include <malloc.h>

#define A "fe80::5054:ff:fe00:a"
#define B "fe80::5054:ff:fe00:b"
#define SHORT_HEADER "4188 00 0000 0200 0100"

enum { BUFFERS = 4, TAG_AT = 23 };
static const int64_t TIMEOUT_NS = 2 * NS_PER_S;

static bench_t sender;
static bench_t receiver;

static void start(void) {
    lowpan_options_t options = {.reassembly_buffers = BUFFERS, .reassembly_timeout_ns = TIMEOUT_NS};
    sender.translator = translator_new_lowpan(NULL, bench_sink(&sender));
    receiver.translator = translator_new_lowpan(&options, bench_sink(&receiver));
}

static void stop(void) {
    bench_clear(&sender);
    bench_clear(&receiver);
}

TestSuite(lowpan, .init = start, .fini = stop);

static span_t send_datagram(size_t size) {
    span_t frame = udp_frame(MAC_A, A, MAC_B, B, size);
    cr_assert_eq(from_guest(&sender, frame), TRANSLATOR_OK);
    return frame;
}

static translator_verdict_t pass(size_t fragment) {
    return from_link(&receiver, output(sender.to_link, fragment));
}

static uint64_t dropped(translator_verdict_t cause) {
    return translator_counts(receiver.translator)->link.dropped[cause];
}

Test(lowpan, compresses_link_local_udp_to_six_bytes) {
    send_datagram(2);
    span_t frame = output(sender.to_link, 0);
    span_t start = hex("61dc 00 0000 0b0000feff005452 0a0000feff005452 7e33 f312");
    cr_assert(same(span_slice(frame, 0, start.size), start));
    cr_assert_eq(frame.size, 21 + 6 + 2);
}

Test(lowpan, fragments_only_what_does_not_fit) {
    send_datagram(98);
    cr_assert_eq(sender.to_link->len, 1);
    cr_assert_eq(output(sender.to_link, 0).size, 125);
    send_datagram(99);
    cr_assert_eq(sender.to_link->len, 2);
    send_datagram(2047 - 48);
    cr_assert_eq(from_guest(&sender, udp_frame(MAC_A, A, MAC_B, B, 2048 - 48)),
                 TRANSLATOR_OVERSIZED);
    cr_assert_eq(from_guest(&sender, udp_frame(MAC_A, "10.0.0.1", MAC_B, "10.0.0.2", 1)),
                 TRANSLATOR_UNSUPPORTED);
}

Test(lowpan, times_out_to_the_nanosecond) {
    span_t frame = send_datagram(150);
    pass(0);
    receiver.now_ns += TIMEOUT_NS - 1;
    pass(1);
    cr_assert(same(output(receiver.to_guest, 0), frame));

    send_datagram(150);
    pass(0);
    receiver.now_ns += TIMEOUT_NS;
    cr_assert_eq(pass(1), TRANSLATOR_TIMED_OUT);
    cr_assert_eq(receiver.to_guest->len, 0);
    translator_finish(receiver.translator, receiver.now_ns);
    cr_assert_eq(dropped(TRANSLATOR_TIMED_OUT), 1);
    cr_assert_eq(dropped(TRANSLATOR_UNFINISHED), 1);
}

Test(lowpan, ignores_repeated_fragments_but_not_a_repeated_packet) {
    span_t frame = send_datagram(150);
    for (int round = 0; round < 2; round++) {
        cr_assert_eq(pass(0), TRANSLATOR_OK);
        cr_assert_eq(pass(0), TRANSLATOR_DUPLICATE);
        cr_assert_eq(pass(1), TRANSLATOR_OK);
        cr_assert(same(output(receiver.to_guest, 0), frame));
        cr_assert_eq(pass(1), TRANSLATOR_DUPLICATE);
    }
    translator_finish(receiver.translator, 0);
    cr_assert_eq(dropped(TRANSLATOR_UNFINISHED), 0);
}

Test(lowpan, keeps_its_memory_under_a_flood_of_first_fragments) {
    enum { FLOOD = 50000 };
    send_datagram(1000);
    span_t first = output(sender.to_link, 0);
    g_autofree uint8_t *copy = g_memdup2(first.data, first.size);
    size_t used_before = mallinfo2().uordblks;
    for (int tag = 0; tag < FLOOD; tag++) {
        wire_put16(copy + TAG_AT, (uint16_t)(tag + 100));
        translator_from_link(receiver.translator, 0, (span_t){copy, first.size});
    }
    cr_assert_eq(mallinfo2().uordblks, used_before);
    cr_assert_eq(dropped(TRANSLATOR_EVICTED), FLOOD - BUFFERS);

    span_t frame = send_datagram(150);
    pass(0);
    pass(1);
    cr_assert(same(output(receiver.to_guest, 0), frame));
}

Test(lowpan, counts_bad_input_by_cause) {
    const struct {
        const char *frame;
        translator_verdict_t cause;
    } cases[] = {
        {"4188 00 0000 0200 01", TRANSLATOR_TRUNCATED},
        {SHORT_HEADER, TRANSLATOR_TRUNCATED},
        {SHORT_HEADER "7e33 f312 00", TRANSLATOR_TRUNCATED},
        {SHORT_HEADER "41 60000000", TRANSLATOR_TRUNCATED},
        {SHORT_HEADER "e064 0001", TRANSLATOR_TRUNCATED},
        {"4184 00 0000 0200 0100 7a33 3b", TRANSLATOR_MALFORMED}, /* a reserved address mode */
        {SHORT_HEADER "7a34 3b", TRANSLATOR_MALFORMED},           /* reserved forms of address */
        {SHORT_HEADER "7a3d 3b", TRANSLATOR_MALFORMED},
        {SHORT_HEADER "c028 0001 7a33 3b 00", TRANSLATOR_MALFORMED}, /* more than the packet */
        {SHORT_HEADER "e029 0001 05 0000", TRANSLATOR_MALFORMED},
        {SHORT_HEADER "e064 0001 05 000000", TRANSLATOR_MALFORMED}, /* leaves an odd gap */
        {SHORT_HEADER "e064 0001 00 0000000000000000", TRANSLATOR_MALFORMED},
        {"0200 07", TRANSLATOR_UNSUPPORTED},                        /* an acknowledgement */
        {"4988 00 0000 0200 0100 7a33 3b", TRANSLATOR_UNSUPPORTED}, /* secured */
        {SHORT_HEADER "0102", TRANSLATOR_UNSUPPORTED},              /* not 6LoWPAN */
        {SHORT_HEADER "7a73 3b", TRANSLATOR_UNSUPPORTED},           /* an unknown context */
        {SHORT_HEADER "7e33 ee7e33 ee7e33 ee7e33 ee7a33 3b", TRANSLATOR_UNSUPPORTED},
        {"4188 00 3412 0200 0100 7a33 3b", TRANSLATOR_FOREIGN},
        {SHORT_HEADER "e064 0001 05 0000000000000000 0000000000000000", TRANSLATOR_OK},
        {SHORT_HEADER "e064 0001 06 0000000000000000", TRANSLATOR_MALFORMED}, /* overlaps that */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        cr_assert_eq(from_link(&receiver, hex(cases[i].frame)), cases[i].cause, "case %zu", i);
    cr_assert_eq(from_link(&receiver, send_datagram(100)), TRANSLATOR_OVERSIZED);
    cr_assert_eq(translator_counts(receiver.translator)->guest.sent, 0);
}

Test(lowpan, replies_reach_an_address_that_ethernet_cannot_hold) {
    from_link(&receiver, hex("41c8 00 0000 0200 0807060504030201 7a33 3b"));
    mac_t alias = mac_at(output(receiver.to_guest, 0).data + MAC_SIZE);
    mac_t own = mac_at(output(receiver.to_guest, 0).data);
    cr_assert(!mac_is_group(alias));
    from_guest(&receiver, udp_frame(own, "fe80::ff:fe00:2", alias, "fe80::302:304:506:708", 0));
    span_t start = hex("619c 00 0000 0807060504030201 0200 7e33");
    cr_assert(same(span_slice(output(receiver.to_link, 0), 0, start.size), start));
}
