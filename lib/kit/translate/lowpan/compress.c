#include "kit/translate/lowpan/compression.h"

#include <glib.h>

static void append(compressed_t *out, const uint8_t *bytes, size_t size) {
    g_assert(size <= sizeof out->bytes - out->size);
    memcpy(out->bytes + out->size, bytes, size);
    out->size += size;
}

static void append_byte(compressed_t *out, uint32_t value) {
    append(out, &(uint8_t){(uint8_t)value}, 1);
}

/* This and the next append what they cannot elide, and give their bits of the IPHC header. */
static int append_class_and_flow(compressed_t *out, uint32_t first_word) {
    uint32_t flow = first_word & IPV6_FLOW_MASK;
    uint32_t congestion = (first_word >> IPV6_CLASS_SHIFT & 0x03) << 6;
    uint32_t service = (first_word >> IPV6_CLASS_SHIFT & 0xff) >> 2;
    bool has_class = service != 0 || (congestion != 0 && flow == 0);
    if (has_class)
        append_byte(out, congestion | service);
    if (flow != 0) {
        append_byte(out, (has_class ? 0 : congestion) | flow >> 16);
        append_byte(out, flow >> 8);
        append_byte(out, flow);
    }
    return (has_class ? 0 : IPHC_NO_CLASS) | (flow != 0 ? 0 : IPHC_NO_FLOW);
}

static int append_hop_limit(compressed_t *out, uint8_t hop_limit) {
    for (int code = 1; code < (int)sizeof IPHC_HOP_LIMITS; code++)
        if (IPHC_HOP_LIMITS[code] == hop_limit)
            return code << IPHC_HOP_LIMIT_SHIFT;
    append_byte(out, hop_limit);
    return 0;
}

/* The receiver infers the UDP length, so a wrong one must travel uncompressed. */
static bool holds_plain_udp(span_t packet) {
    size_t size = packet.size - IPV6_HEADER_SIZE;
    return packet.data[IPV6_NEXT_AT] == PROTOCOL_UDP && size >= UDP_HEADER_SIZE &&
           wire_get16(packet.data + IPV6_HEADER_SIZE + UDP_LENGTH_AT) == size;
}

static void append_udp(compressed_t *out, const uint8_t *udp) {
    uint16_t source = wire_get16(udp);
    uint16_t destination = wire_get16(udp + UDP_DESTINATION_AT);
    if ((source & ~0xf) == UDP_NIBBLE_PORTS && (destination & ~0xf) == UDP_NIBBLE_PORTS) {
        append_byte(out, NHC_UDP | NHC_UDP_BOTH_SHORT);
        append_byte(out, (source & 0xfU) << 4 | (destination & 0xfU));
    } else if ((source & ~0xff) == UDP_BYTE_PORTS) {
        append_byte(out, NHC_UDP | NHC_UDP_SHORT_SOURCE);
        append(out, udp + 1, 3);
    } else if ((destination & ~0xff) == UDP_BYTE_PORTS) {
        append_byte(out, NHC_UDP | NHC_UDP_SHORT_DESTINATION);
        append(out, udp, 2);
        append_byte(out, destination);
    } else {
        append_byte(out, NHC_UDP);
        append(out, udp, 4);
    }
    append(out, udp + UDP_CHECKSUM_AT, 2);
    out->replaces += UDP_HEADER_SIZE;
}

compressed_t lowpan_compress(span_t packet, const surroundings_t *surroundings) {
    const uint8_t *ip = packet.data;
    packed_address_t source =
        iphc_address_pack(ip + IPV6_SOURCE_AT, true, surroundings->source, surroundings->contexts);
    packed_address_t destination = iphc_address_pack(
        ip + IPV6_DESTINATION_AT, false, surroundings->destination, surroundings->contexts);
    compressed_t out = {.size = sizeof(uint16_t), .replaces = IPV6_HEADER_SIZE};
    int bits = IPHC_DISPATCH | source.form.bits << IPHC_SOURCE_SHIFT | destination.form.bits;
    if (source.form.context > 0 || destination.form.context > 0) {
        bits |= IPHC_HAS_CONTEXTS;
        append_byte(&out, (uint32_t)source.form.context << 4 | destination.form.context);
    }
    bits |= append_class_and_flow(&out, wire_get32(ip));
    if (holds_plain_udp(packet))
        bits |= IPHC_NEXT_COMPRESSED;
    else
        append_byte(&out, ip[IPV6_NEXT_AT]);
    bits |= append_hop_limit(&out, ip[IPV6_HOP_LIMIT_AT]);
    append(&out, source.bytes, source.size);
    append(&out, destination.bytes, destination.size);
    if (bits & IPHC_NEXT_COMPRESSED)
        append_udp(&out, ip + IPV6_HEADER_SIZE);
    wire_put16(out.bytes, (uint16_t)bits);
    return out;
}
