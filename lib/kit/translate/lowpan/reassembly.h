/* Puts 6LoWPAN fragments together (RFC 4944, section 5.3), in a fixed number of buffers. */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_REASSEMBLY_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_REASSEMBLY_H

#include "kit/translate/lowpan/compression.h"

enum { FRAGMENT_UNIT = 8 }; /* offsets are multiples of this */

typedef struct reassembly reassembly_t;

/* What the fragments of one packet have in common. */
typedef struct {
    wpan_address_t source;
    wpan_address_t destination;
    uint16_t packet_size; /* up to LOWPAN_MAX_PACKET_SIZE */
    uint16_t tag;
} fragment_key_t;

typedef struct {
    fragment_key_t key;
    size_t offset;
    span_t bytes;               /* with the headers expanded */
    elided_checksum_t checksum; /* of the first fragment */
} fragment_t;

/* Each packet that it gives up adds one to its cause in `dropped`. */
reassembly_t *reassembly_new(size_t buffers, int64_t timeout_ns,
                             uint64_t dropped[TRANSLATOR_VERDICTS]);
void reassembly_destroy(reassembly_t **self);

/* Takes a fragment. Sets *whole to the packet that it completes, which lives until the next call;
 * or to NULL. */
translator_verdict_t reassembly_add(reassembly_t *self, int64_t now_ns, const fragment_t *fragment,
                                    expanded_t **whole);

/* Gives up every packet that is not whole. */
void reassembly_finish(reassembly_t *self, int64_t now_ns);

#endif
