/* The compression of IPv6 and UDP headers in 6LoWPAN (RFC 6282). */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_COMPRESSION_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_COMPRESSION_H

#include "kit/frames/transport.h"
#include "kit/translate/lowpan/iphc_address.h"

/* The most that a fragment's header can tell. */
enum { LOWPAN_MAX_PACKET_SIZE = 2047 };

/* Offsets in the headers before compression. */
enum {
    IPV6_LENGTH_AT = 4,
    IPV6_NEXT_AT = 6,
    IPV6_HOP_LIMIT_AT = 7,
    IPV6_SOURCE_AT = 8,
    IPV6_DESTINATION_AT = 24
};
enum { UDP_DESTINATION_AT = 2, UDP_LENGTH_AT = 4, UDP_CHECKSUM_AT = 6 };

/* The first word of an IPv6 header. */
enum { IPV6_VERSION_BITS = 0x60000000, IPV6_CLASS_SHIFT = 20, IPV6_FLOW_MASK = 0xfffff };

/* The two bytes that start an IPHC header. */
enum {
    IPHC_DISPATCH_MASK = 0xe000,
    IPHC_DISPATCH = 0x6000,
    IPHC_NO_FLOW = 0x1000,
    IPHC_NO_CLASS = 0x0800,
    IPHC_NEXT_COMPRESSED = 0x0400,
    IPHC_HOP_LIMIT_SHIFT = 8,
    IPHC_HAS_CONTEXTS = 0x0080,
    IPHC_SOURCE_SHIFT = 4,
    IPHC_SOURCE_MASK = 0x7,
    IPHC_DESTINATION_MASK = 0xf
};
static const uint8_t IPHC_HOP_LIMITS[] = {0 /* inline */, 1, 64, 255};

/* The byte that starts a compressed UDP header, and the ports that have short forms. */
enum {
    NHC_UDP_MASK = 0xf8,
    NHC_UDP = 0xf0,
    NHC_UDP_NO_CHECKSUM = 0x04,
    NHC_UDP_SHORT_SOURCE = 0x02,
    NHC_UDP_SHORT_DESTINATION = 0x01,
    NHC_UDP_BOTH_SHORT = 0x03
};
enum { UDP_BYTE_PORTS = 0xf000, UDP_NIBBLE_PORTS = 0xf0b0 };

/* What both ends know apart from the compressed header. */
typedef struct {
    interface_id_t source;
    interface_id_t destination;
    contexts_t contexts;
} surroundings_t;

typedef struct {
    uint8_t bytes[IPV6_HEADER_SIZE + UDP_HEADER_SIZE];
    size_t size;
    size_t replaces; /* the size of the packet's own headers that it stands for */
} compressed_t;

/* Compresses the headers of a whole IPv6 packet, without loss however malformed its contents. */
compressed_t lowpan_compress(span_t packet, const surroundings_t *surroundings);

/* Where a UDP checksum is missing: the offsets of the UDP header, or 0, and of its IPv6 header. */
typedef struct {
    size_t udp_at;
    size_t ip_at;
} elided_checksum_t;

typedef struct {
    uint8_t bytes[LOWPAN_MAX_PACKET_SIZE];
    size_t size;
    elided_checksum_t checksum;
} expanded_t;

/* Expands a frame's payload from its dispatch byte on: plain IPv6, IPHC or HC1. `packet_size` is
 * from the header of a first fragment, or 0 if this is the whole packet. */
translator_verdict_t lowpan_expand(span_t payload, const surroundings_t *surroundings,
                                   size_t packet_size, expanded_t *out);

/* Fills in an elided checksum, once the packet is whole. */
void lowpan_restore_checksum(expanded_t *packet);

#endif
