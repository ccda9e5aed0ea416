/* Neighbour discovery holds link addresses in options, whose form differs between Ethernet
 * (RFC 2464, section 6) and IEEE 802.15.4 (RFC 4944, section 8). */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_ADDRESS_OPTIONS_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_ADDRESS_OPTIONS_H

#include "kit/translate/lowpan/address_map.h"

typedef enum { OPTIONS_FOR_WPAN, OPTIONS_FOR_ETHERNET } options_form_t;

/* If the IPv6 packet is a sound message of neighbour discovery, rebuilds it in `out` with its
 * options in this form. Gives any other packet as it is. `out` holds twice the packet's size. */
span_t address_options_convert(span_t packet, options_form_t form, address_map_t *map,
                               buffer_t out);

#endif
