#include "script.h"

enum { MTU_BYTES = 300 };

static translator_t *create(uint8_t variant, translator_sink_t sink) {
    ip_options_t options = {
        .mtu = MTU_BYTES, .remote = {{{4, {10}}, 9}, {{6, {0}}, 3}}, .remote_count = variant % 3};
    return translator_new_ip(&options, sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    codec_t codec = {.create = create, .max_link_bytes = MTU_BYTES};
    script_play(&codec, (span_t){data, size});
    return 0;
}
