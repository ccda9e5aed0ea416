/* IP packets as a link sees them: a length and two addresses, around bytes that it never judges. */
#ifndef ORRERY_KIT_TRANSLATE_DATAGRAM_H
#define ORRERY_KIT_TRANSLATE_DATAGRAM_H

#include "kit/frames/ethernet.h"
#include "kit/translate/translator.h"

typedef struct {
    ip_address_t source;
    ip_address_t destination;
    span_t bytes; /* the whole packet, without the link's padding */
} datagram_t;

/* Finds the packet at the start of the bytes; and the one in a frame, whose type must agree. */
translator_verdict_t datagram_parse(span_t bytes, datagram_t *datagram);
translator_verdict_t datagram_from_frame(const ethernet_t *frame, datagram_t *datagram);

/* The Ethernet type of packets with such an address. */
uint16_t datagram_ethernet_type(ip_address_t address);

/* Whether the address is 0.0.0.0 or ::. */
bool datagram_is_unspecified(ip_address_t address);

/* Whether the address is multicast or the broadcast address; if so, gives its MAC address. */
bool datagram_group_mac(ip_address_t address, mac_t *mac);

#endif
