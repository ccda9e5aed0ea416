/* The header compression of RFC 4944, section 10, which IPHC replaced. It is only ever read. */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_HC1_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_HC1_H

#include "kit/translate/lowpan/compression.h"

/* Expands the headers after the dispatch byte into `out`, which is empty. It leaves the IPv6 length
 * to the caller, and the UDP length too if it sets *udp_length_elided. */
translator_verdict_t hc1_expand(cursor_t *in, const surroundings_t *surroundings, expanded_t *out,
                                bool *udp_length_elided);

#endif
