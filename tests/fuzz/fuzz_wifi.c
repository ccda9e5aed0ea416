#include "script.h"

enum { MAX_FRAME_BYTES = 24 + 2304 };

/* The header of a QoS data frame that holds an A-MSDU. */
static const uint8_t HEADER[26] = {0x88, [24] = 0x80};

static translator_t *create(uint8_t variant, translator_sink_t sink) {
    wifi_options_t options = {.role = variant % 3, .bssid = {{variant & 0x80}}};
    return translator_new_wifi(&options, sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    codec_t codec = {.create = create,
                     .link_header = {HEADER, sizeof HEADER},
                     .max_link_bytes = MAX_FRAME_BYTES,
                     .carries_ethernet = true};
    script_play(&codec, (span_t){data, size});
    return 0;
}
