#include "kit/frames/ip.h"

#include "kit/frames/checksum.h"

/* Offsets of fields. */
enum {
    V4_LENGTH_AT = 2,
    V4_FRAGMENT_AT = 6,
    V4_HOP_LIMIT_AT = 8,
    V4_PROTOCOL_AT = 9,
    V4_CHECKSUM_AT = 10,
    V4_SOURCE_AT = 12,
    V4_DESTINATION_AT = 16
};
enum {
    V6_LENGTH_AT = 4,
    V6_PROTOCOL_AT = 6,
    V6_HOP_LIMIT_AT = 7,
    V6_SOURCE_AT = 8,
    V6_DESTINATION_AT = 24
};

/* The masks cover the fragment's offset and the "more fragments" flag. */
enum { V4_DONT_FRAGMENT = 0x4000, V4_FRAGMENT_MASK = 0x3fff, V6_FRAGMENT_MASK = 0xfff9 };

/* IPv6 extension headers, whose sizes are multiples of EXTENSION_UNIT. */
enum { HOP_OPTIONS = 0, ROUTING = 43, FRAGMENT = 44, DESTINATION_OPTIONS = 60 };
enum { EXTENSION_UNIT = 8 };

static int version_of(span_t bytes) {
    return bytes.size > 0 ? bytes.data[0] >> 4 : 0;
}

static size_t v4_header_size(span_t bytes) {
    return 4 * (size_t)(bytes.data[0] & 0x0f);
}

static bool parse_v4(span_t bytes, ip_packet_t *packet) {
    if (bytes.size < IPV4_HEADER_SIZE)
        return false;
    size_t header_size = v4_header_size(bytes);
    size_t size = wire_get16(bytes.data + V4_LENGTH_AT);
    if (header_size < IPV4_HEADER_SIZE || size < header_size || size > bytes.size)
        return false;
    *packet =
        (ip_packet_t){.source = ip_address_at(4, bytes.data + V4_SOURCE_AT),
                      .destination = ip_address_at(4, bytes.data + V4_DESTINATION_AT),
                      .protocol = bytes.data[V4_PROTOCOL_AT],
                      .hop_limit = bytes.data[V4_HOP_LIMIT_AT],
                      .is_fragment = wire_get16(bytes.data + V4_FRAGMENT_AT) & V4_FRAGMENT_MASK,
                      .payload = span_slice(bytes, header_size, size)};
    return true;
}

static bool is_extension(uint8_t protocol) {
    return protocol == HOP_OPTIONS || protocol == ROUTING || protocol == FRAGMENT ||
           protocol == DESTINATION_OPTIONS;
}

static bool skip_extensions(ip_packet_t *packet) {
    while (is_extension(packet->protocol) && !packet->is_fragment) {
        span_t rest = packet->payload;
        if (rest.size < EXTENSION_UNIT)
            return false;
        size_t size = EXTENSION_UNIT;
        if (packet->protocol == FRAGMENT)
            packet->is_fragment = wire_get16(rest.data + 2) & V6_FRAGMENT_MASK;
        else
            size += EXTENSION_UNIT * (size_t)rest.data[1];
        if (size > rest.size)
            return false;
        packet->protocol = rest.data[0];
        packet->payload = span_slice(rest, size, rest.size);
    }
    return true;
}

static bool parse_v6(span_t bytes, ip_packet_t *packet) {
    if (bytes.size < IPV6_HEADER_SIZE)
        return false;
    size_t size = IPV6_HEADER_SIZE + (size_t)wire_get16(bytes.data + V6_LENGTH_AT);
    if (size > bytes.size)
        return false;
    *packet = (ip_packet_t){.source = ip_address_at(6, bytes.data + V6_SOURCE_AT),
                            .destination = ip_address_at(6, bytes.data + V6_DESTINATION_AT),
                            .protocol = bytes.data[V6_PROTOCOL_AT],
                            .hop_limit = bytes.data[V6_HOP_LIMIT_AT],
                            .payload = span_slice(bytes, IPV6_HEADER_SIZE, size)};
    return skip_extensions(packet);
}

bool ip_parse(span_t bytes, ip_packet_t *packet) {
    if (version_of(bytes) == 4)
        return parse_v4(bytes, packet);
    return version_of(bytes) == 6 && parse_v6(bytes, packet);
}

static uint16_t v4_checksum(span_t bytes) {
    return checksum_finish(checksum_add(0, span_slice(bytes, 0, v4_header_size(bytes))));
}

bool ip_checksum_ok(span_t bytes) {
    return version_of(bytes) == 6 || v4_checksum(bytes) == 0;
}

static span_t build_v4(const ip_packet_t *packet, buffer_t out) {
    span_t bytes = span_wrap(packet->payload, IPV4_HEADER_SIZE, UINT16_MAX, out);
    if (span_failed(bytes))
        return bytes;
    out.data[0] = 4 << 4 | IPV4_HEADER_SIZE / 4;
    wire_put16(out.data + V4_LENGTH_AT, (uint16_t)bytes.size);
    wire_put16(out.data + V4_FRAGMENT_AT, V4_DONT_FRAGMENT);
    out.data[V4_HOP_LIMIT_AT] = packet->hop_limit;
    out.data[V4_PROTOCOL_AT] = packet->protocol;
    memcpy(out.data + V4_SOURCE_AT, packet->source.bytes, IPV4_ADDRESS_SIZE);
    memcpy(out.data + V4_DESTINATION_AT, packet->destination.bytes, IPV4_ADDRESS_SIZE);
    wire_put16(out.data + V4_CHECKSUM_AT, v4_checksum(bytes));
    return bytes;
}

static span_t build_v6(const ip_packet_t *packet, buffer_t out) {
    span_t bytes = span_wrap(packet->payload, IPV6_HEADER_SIZE, IPV6_HEADER_SIZE + UINT16_MAX, out);
    if (span_failed(bytes))
        return bytes;
    out.data[0] = 6 << 4;
    wire_put16(out.data + V6_LENGTH_AT, (uint16_t)packet->payload.size);
    out.data[V6_PROTOCOL_AT] = packet->protocol;
    out.data[V6_HOP_LIMIT_AT] = packet->hop_limit;
    memcpy(out.data + V6_SOURCE_AT, packet->source.bytes, IPV6_ADDRESS_SIZE);
    memcpy(out.data + V6_DESTINATION_AT, packet->destination.bytes, IPV6_ADDRESS_SIZE);
    return bytes;
}

span_t ip_build(const ip_packet_t *packet, buffer_t out) {
    return packet->source.version == 6 ? build_v6(packet, out) : build_v4(packet, out);
}
