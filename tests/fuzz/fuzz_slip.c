#include "script.h"

enum { MIN_MTU_BYTES = 68, MAX_MTU_BYTES = MIN_MTU_BYTES + UINT8_MAX };

static translator_t *create(uint8_t variant, translator_sink_t sink) {
    return translator_new_slip(&(ip_options_t){.mtu = MIN_MTU_BYTES + variant}, sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    codec_t codec = {.create = create, .max_link_bytes = 2 * MAX_MTU_BYTES + 2};
    script_play(&codec, (span_t){data, size});
    return 0;
}
