#include "script.h"

enum { MAX_FRAME_BYTES = 125 };

/* The header of a data frame between two short addresses. */
static const uint8_t HEADER[] = {0x41, 0x88, 0, 0, 0, 1, 0, 2, 0};

static translator_t *create(uint8_t variant, translator_sink_t sink) {
    lowpan_options_t options = {
        .contexts = {{{6, {0xfd}}, 64}, {{6, {0x20, 0x01}}, 21}, {{6, {0}}, 123}},
        .context_count = variant % 4,
        .reassembly_buffers = 1 + variant / 64};
    return translator_new_lowpan(&options, sink);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    codec_t codec = {.create = create,
                     .link_header = {HEADER, sizeof HEADER},
                     .max_link_bytes = MAX_FRAME_BYTES};
    script_play(&codec, (span_t){data, size});
    return 0;
}
