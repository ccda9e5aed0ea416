/* IPv4 (RFC 791) and IPv6 (RFC 8200) packets. See span.h for the conventions. */
#ifndef ORRERY_KIT_FRAMES_IP_H
#define ORRERY_KIT_FRAMES_IP_H

#include "kit/frames/address.h"
#include "kit/frames/span.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { IPV4_HEADER_SIZE = 20, IPV6_HEADER_SIZE = 40, IP_USUAL_HOP_LIMIT = 64 };

enum { PROTOCOL_ICMP = 1, PROTOCOL_TCP = 6, PROTOCOL_UDP = 17, PROTOCOL_ICMPV6 = 58 };

/* The version of the addresses is the version of the packet. */
typedef struct {
    ip_address_t source;
    ip_address_t destination;
    uint8_t protocol;
    uint8_t hop_limit;
    bool is_fragment; /* set by parsing: the payload is only a part of a message */
    span_t payload;
} ip_packet_t;

/* Passes over IPv4 options and IPv6 extension headers, and leaves out the link's padding. */
bool ip_parse(span_t bytes, ip_packet_t *packet);

/* Whether bytes that parsed have the right header checksum. IPv6 has none, so always does. */
bool ip_checksum_ok(span_t bytes);

/* Builds a whole packet with no options; for IPv4, with "don't fragment" set. */
span_t ip_build(const ip_packet_t *packet, buffer_t out);

#ifdef __cplusplus
}
#endif

#endif
