#include "bench.h"

#define BSSID "020000000099"
#define OTHER "020000000077"
#define BODY "aaaa03000000 88b5 c0ffee"
#define FRAME HEX_B HEX_A "88b5 c0ffee"

static void start(bench_t *bench, wifi_role_t role) {
    wifi_options_t options = {role, mac_at(hex(BSSID).data)};
    bench->translator = translator_new_wifi(&options, bench_sink(bench));
}

Test(wifi, places_the_addresses_by_role) {
    const char *const expected[] = {[WIFI_AD_HOC] = "0800 0000" HEX_B HEX_A BSSID "1000" BODY,
                                    [WIFI_STATION] = "0801 0000" BSSID HEX_A HEX_B "1000" BODY,
                                    [WIFI_ACCESS_POINT] =
                                        "0802 0000" HEX_B BSSID HEX_A "1000" BODY};
    for (wifi_role_t role = 0; role < G_N_ELEMENTS(expected); role++) {
        g_auto(bench_t) bench = {0};
        start(&bench, role);
        from_guest(&bench, hex(FRAME));
        from_guest(&bench, hex(FRAME));
        cr_assert(same(output(bench.to_link, 0), hex(expected[role])), "role %d", role);
    }
}

Test(wifi, accepts_qos_four_addresses_and_aggregates) {
    const char *const frames[] = {"8802 2c00" HEX_B BSSID HEX_A "5000 0500" BODY,
                                  "8881 0000" BSSID HEX_A HEX_B "0000 0000 01020304" BODY,
                                  "0803 0000" OTHER OTHER HEX_B "0000" HEX_A BODY,
                                  "8802 0000" HEX_B BSSID BSSID "0000 8000" HEX_B HEX_A "000b" BODY
                                  "000000" HEX_B HEX_A "000b" BODY};
    g_auto(bench_t) bench = {0};
    start(&bench, WIFI_AD_HOC);
    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        cr_assert_eq(from_link(&bench, hex(frames[i])), TRANSLATOR_OK);
        cr_assert(same(output(bench.to_guest, 0), hex(FRAME)), "frame %zu", i);
    }
    cr_assert(same(output(bench.to_guest, 1), hex(FRAME)));
}

Test(wifi, counts_bad_input_by_cause) {
    const struct {
        const char *frame;
        translator_verdict_t cause;
    } cases[] = {
        {"08", TRANSLATOR_TRUNCATED},
        {"8800 0000" HEX_B HEX_A BSSID "0000 00", TRANSLATOR_TRUNCATED},
        {"8800 0000" HEX_B HEX_A BSSID "0000 8000" HEX_B HEX_A "000c" BODY, TRANSLATOR_TRUNCATED},
        {"0900 0000" HEX_B HEX_A BSSID "0000" BODY, TRANSLATOR_MALFORMED},
        {"d400 0000" HEX_B, TRANSLATOR_UNSUPPORTED},                         /* acknowledgement */
        {"4800 0000" HEX_B HEX_A BSSID "0000", TRANSLATOR_UNSUPPORTED},      /* no data */
        {"0840 0000" HEX_B HEX_A BSSID "0000" BODY, TRANSLATOR_UNSUPPORTED}, /* encrypted */
        {"0804 0000" HEX_B HEX_A BSSID "0000" BODY, TRANSLATOR_UNSUPPORTED}, /* a fragment */
        {"0800 0000" HEX_B HEX_A OTHER "0000" BODY, TRANSLATOR_FOREIGN},
        {"0802 0000 ffffffffffff" BSSID HEX_A "0000" BODY, TRANSLATOR_DUPLICATE}};
    g_auto(bench_t) bench = {0};
    start(&bench, WIFI_STATION);
    from_guest(&bench, hex(FRAME));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        cr_assert_eq(from_link(&bench, hex(cases[i].frame)), cases[i].cause, "case %zu", i);
        cr_assert_eq(bench.to_guest->len, 0);
    }
    cr_assert_eq(from_guest(&bench, udp_frame(MAC_A, "10.0.0.1", MAC_B, "10.0.0.2", 2269)),
                 TRANSLATOR_OVERSIZED);
    cr_assert_eq(from_guest(&bench, hex(HEX_B HEX_A "0004 424203")), TRANSLATOR_TRUNCATED);
}

Test(wifi, carries_frames_with_a_length_in_place_of_a_type) {
    g_auto(bench_t) bench = {0};
    start(&bench, WIFI_AD_HOC);
    from_guest(&bench, hex(HEX_B HEX_A "0004 42420301 0000"));
    cr_assert(same(output(bench.to_link, 0), hex("0800 0000" HEX_B HEX_A BSSID "0000 42420301")));
    from_link(&bench, output(bench.to_link, 0));
    cr_assert(same(output(bench.to_guest, 0), hex(HEX_B HEX_A "0004 42420301")));
}
