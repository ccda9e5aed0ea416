#include "bench.h"

static void keep_for_guest(void *bench, span_t bytes) {
    g_ptr_array_add(((bench_t *)bench)->to_guest, g_bytes_new(bytes.data, bytes.size));
}

static void keep_for_link(void *bench, span_t bytes) {
    g_ptr_array_add(((bench_t *)bench)->to_link, g_bytes_new(bytes.data, bytes.size));
}

translator_sink_t bench_sink(bench_t *self) {
    self->to_guest = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    self->to_link = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    return (translator_sink_t){keep_for_guest, keep_for_link, self};
}

void bench_clear(bench_t *self) {
    translator_destroy(&self->translator);
    g_ptr_array_unref(self->to_guest);
    g_ptr_array_unref(self->to_link);
}

static translator_verdict_t give(bench_t *self, void (*input)(translator_t *, int64_t, span_t),
                                 const translator_side_t *side, span_t bytes) {
    translator_side_t before = *side;
    g_autofree uint8_t *exact = g_memdup2(bytes.data, bytes.size);
    g_ptr_array_set_size(self->to_guest, 0);
    g_ptr_array_set_size(self->to_link, 0);
    input(self->translator, self->now_ns, (span_t){exact, bytes.size});
    for (translator_verdict_t cause = 0; cause < TRANSLATOR_VERDICTS; cause++)
        if (side->dropped[cause] > before.dropped[cause])
            return cause;
    return TRANSLATOR_OK;
}

translator_verdict_t from_guest(bench_t *self, span_t frame) {
    return give(self, translator_from_guest, &translator_counts(self->translator)->guest, frame);
}

translator_verdict_t from_link(bench_t *self, span_t bytes) {
    return give(self, translator_from_link, &translator_counts(self->translator)->link, bytes);
}

span_t output(const GPtrArray *outputs, size_t index) {
    cr_assert_lt(index, outputs->len);
    span_t bytes;
    bytes.data = g_bytes_get_data(outputs->pdata[index], &bytes.size);
    return bytes;
}

span_t hex(const char *text) {
    static uint8_t rooms[8][256];
    static size_t calls;
    uint8_t *room = rooms[calls++ % G_N_ELEMENTS(rooms)];
    size_t digits = 0;
    for (; *text; text++) {
        if (*text == ' ')
            continue;
        room[digits / 2] = (uint8_t)(room[digits / 2] << 4 | g_ascii_xdigit_value(*text));
        digits++;
    }
    cr_assert_eq(digits % 2, 0);
    return (span_t){room, digits / 2};
}

span_t udp_frame(mac_t from_mac, const char *from, mac_t to_mac, const char *to, size_t size) {
    static uint8_t room[4096];
    buffer_t out = {room, sizeof room};
    ip_packet_t packet = {.hop_limit = IP_USUAL_HOP_LIMIT};
    cr_assert(ip_address_from_text(from, &packet.source));
    cr_assert(ip_address_from_text(to, &packet.destination));
    for (size_t i = 0; i < size; i++)
        room[i] = (uint8_t)i;
    udp_build(&(udp_t){0xf0b1, 0xf0b2, {room, size}}, &packet, out);
    ethernet_t frame = {to_mac, from_mac,
                        packet.source.version == 6 ? ETHERNET_IPV6 : ETHERNET_IPV4,
                        ip_build(&packet, out)};
    return ethernet_build(&frame, out);
}

span_t payload_of(span_t frame) {
    return span_slice(frame, ETHERNET_HEADER_SIZE, frame.size);
}

bool same(span_t a, span_t b) {
    return a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}
