#include "kit/flows/flows.h"
#include "kit/flows/histogram.h"
#include "kit/frames/ip.h"
#include "kit/random/stream.h"

#include <criterion/criterion.h>
#include <glib.h>
#include <math.h>

static int compare_values(const void *first, const void *second) {
    int64_t a = *(const int64_t *)first;
    int64_t b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

Test(histogram, percentiles_are_within_the_stated_error_at_every_scale) {
    enum { COUNT = 1000 };
    random_stream_t stream = random_stream(1, "", 0);
    for (int bits = 1; bits <= 63; bits++) {
        int64_t values[COUNT];
        histogram_t *histogram = histogram_new();
        for (int i = 0; i < COUNT; i++) {
            values[i] = (int64_t)(random_bits(&stream) >> (64 - bits));
            histogram_add(histogram, values[i]);
        }
        qsort(values, COUNT, sizeof *values, compare_values);
        cr_assert_eq(histogram_percentile(histogram, 0), values[0]);
        cr_assert_eq(histogram_percentile(histogram, 100), values[COUNT - 1]);
        for (unsigned percent = 1; percent < 100; percent++) {
            size_t rank = percent * COUNT / 100;
            double exact = (double)values[rank - 1];
            cr_assert_leq(fabs((double)histogram_percentile(histogram, percent) - exact),
                          0.004 * exact);
        }
        histogram_destroy(&histogram);
    }
}

Test(histogram, a_constant_is_exact) {
    histogram_t *histogram = histogram_new();
    for (int i = 0; i < 10; i++)
        histogram_add(histogram, 204801);
    cr_assert_eq(histogram_percentile(histogram, 50), 204801);
    histogram_destroy(&histogram);
}

static flow_key_t key_from(uint32_t source) {
    uint8_t bytes[IPV4_HEADER_SIZE];
    ip_packet_t packet = {.source = ipv4_address(source),
                          .destination = ipv4_address(0x0a000001),
                          .protocol = PROTOCOL_TCP};
    return flow_key_of_ip(ip_build(&packet, (buffer_t){bytes, sizeof bytes}));
}

Test(flows, are_named_by_addresses_and_protocol) {
    flow_key_t key = key_from(0x0a000002);
    g_autofree char *name = flow_key_name(&key);
    cr_assert_str_eq(name, "10.0.0.2 > 10.0.0.1 tcp");
}

Test(flows, endless_sources_share_one_flow_and_displace_none) {
    flows_t *flows = flows_new(1000);
    flow_t *first = flows_find(flows, key_from(0));
    g_autoptr(GHashTable) distinct = g_hash_table_new(NULL, NULL);
    for (uint32_t source = 0; source < 100000; source++)
        g_hash_table_add(distinct, flows_find(flows, key_from(source)));
    cr_assert_eq(g_hash_table_size(distinct), FLOWS_MAX + 1);
    cr_assert_eq(flows_find(flows, key_from(0)), first);
    cr_assert_eq(flows_find(flows, key_from(FLOWS_MAX)), flows_find(flows, (flow_key_t){0}));
    flows_destroy(&flows);
}
