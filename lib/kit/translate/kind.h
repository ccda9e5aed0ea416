/* What each kind of translator implements, and what all share. Private to this kit. */
#ifndef ORRERY_KIT_TRANSLATE_KIND_H
#define ORRERY_KIT_TRANSLATE_KIND_H

#include "kit/frames/ethernet.h"
#include "kit/translate/translator.h"

/* A verdict other than TRANSLATOR_OK is counted as a drop of the input. */
typedef struct {
    translator_verdict_t (*from_guest)(translator_t *self, const ethernet_t *frame);
    translator_verdict_t (*from_link)(translator_t *self, span_t bytes);
    void (*finish)(translator_t *self);  /* may be NULL */
    void (*release)(translator_t *self); /* frees what the kind owns; may be NULL */
} translator_kind_t;

/* The first member of each kind's own struct. */
struct translator {
    const translator_kind_t *kind;
    translator_sink_t sink;
    translator_counts_t counts;
    int64_t now_ns;
};

/* Allocates a kind's struct of `size` bytes, all zeros after its first member. */
void *translator_allocate(size_t size, const translator_kind_t *kind, translator_sink_t sink);

/* Each counts an output, and hands it to the sink. */
void translator_to_guest(translator_t *self, span_t frame);
void translator_to_link(translator_t *self, span_t bytes);

#endif
