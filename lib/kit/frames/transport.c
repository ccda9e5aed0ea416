#include "kit/frames/transport.h"

#include "kit/frames/checksum.h"

/* Offsets of fields. */
enum { DESTINATION_PORT_AT = 2, UDP_LENGTH_AT = 4, UDP_CHECKSUM_AT = 6 };
enum {
    TCP_SEQUENCE_AT = 4,
    TCP_ACKNOWLEDGEMENT_AT = 8,
    TCP_OFFSET_AT = 12,
    TCP_FLAGS_AT = 13,
    TCP_WINDOW_AT = 14,
    TCP_CHECKSUM_AT = 16
};
enum { ICMP_CHECKSUM_AT = 2, ICMP_PARAMETER_AT = 4 };

static uint8_t icmp_protocol(const ip_packet_t *packet) {
    return packet->source.version == 6 ? PROTOCOL_ICMPV6 : PROTOCOL_ICMP;
}

static bool holds(const ip_packet_t *packet, uint8_t protocol, size_t header_size) {
    return packet->protocol == protocol && !packet->is_fragment &&
           packet->payload.size >= header_size;
}

/* All but ICMP in IPv4 cover a pseudo-header, whose sum is alike for both versions of IP. */
static uint16_t checksum_of(const ip_packet_t *packet, span_t message) {
    uint64_t sum = 0;
    if (packet->protocol != PROTOCOL_ICMP) {
        size_t size = ip_address_size(packet->source);
        sum = packet->protocol + message.size;
        sum = checksum_add(sum, (span_t){packet->source.bytes, size});
        sum = checksum_add(sum, (span_t){packet->destination.bytes, size});
    }
    return checksum_finish(checksum_add(sum, message));
}

/* Makes the packet's payload a blank header followed by `payload`, if they fit. */
static bool begin(ip_packet_t *packet, uint8_t protocol, size_t header_size, span_t payload,
                  buffer_t out) {
    packet->protocol = protocol;
    packet->payload = span_wrap(payload, header_size, UINT16_MAX, out);
    return !span_failed(packet->payload);
}

bool udp_parse(const ip_packet_t *packet, udp_t *udp) {
    if (!holds(packet, PROTOCOL_UDP, UDP_HEADER_SIZE))
        return false;
    const uint8_t *header = packet->payload.data;
    size_t size = wire_get16(header + UDP_LENGTH_AT);
    if (size < UDP_HEADER_SIZE || size > packet->payload.size)
        return false;
    *udp = (udp_t){.source_port = wire_get16(header),
                   .destination_port = wire_get16(header + DESTINATION_PORT_AT),
                   .payload = span_slice(packet->payload, UDP_HEADER_SIZE, size)};
    return true;
}

void udp_build(const udp_t *udp, ip_packet_t *packet, buffer_t out) {
    if (!begin(packet, PROTOCOL_UDP, UDP_HEADER_SIZE, udp->payload, out))
        return;
    wire_put16(out.data, udp->source_port);
    wire_put16(out.data + DESTINATION_PORT_AT, udp->destination_port);
    wire_put16(out.data + UDP_LENGTH_AT, (uint16_t)packet->payload.size);
    /* Zero would mean "no checksum"; all ones is the same number in ones' complement. */
    uint16_t checksum = checksum_of(packet, packet->payload);
    wire_put16(out.data + UDP_CHECKSUM_AT, checksum ? checksum : UINT16_MAX);
}

bool tcp_parse(const ip_packet_t *packet, tcp_t *tcp) {
    if (!holds(packet, PROTOCOL_TCP, TCP_HEADER_SIZE))
        return false;
    const uint8_t *header = packet->payload.data;
    size_t header_size = 4 * (size_t)(header[TCP_OFFSET_AT] >> 4);
    if (header_size < TCP_HEADER_SIZE || header_size > packet->payload.size)
        return false;
    *tcp = (tcp_t){.source_port = wire_get16(header),
                   .destination_port = wire_get16(header + DESTINATION_PORT_AT),
                   .sequence = wire_get32(header + TCP_SEQUENCE_AT),
                   .acknowledgement = wire_get32(header + TCP_ACKNOWLEDGEMENT_AT),
                   .flags = header[TCP_FLAGS_AT],
                   .window = wire_get16(header + TCP_WINDOW_AT),
                   .payload = span_slice(packet->payload, header_size, packet->payload.size)};
    return true;
}

void tcp_build(const tcp_t *tcp, ip_packet_t *packet, buffer_t out) {
    if (!begin(packet, PROTOCOL_TCP, TCP_HEADER_SIZE, tcp->payload, out))
        return;
    wire_put16(out.data, tcp->source_port);
    wire_put16(out.data + DESTINATION_PORT_AT, tcp->destination_port);
    wire_put32(out.data + TCP_SEQUENCE_AT, tcp->sequence);
    wire_put32(out.data + TCP_ACKNOWLEDGEMENT_AT, tcp->acknowledgement);
    out.data[TCP_OFFSET_AT] = TCP_HEADER_SIZE / 4 << 4;
    out.data[TCP_FLAGS_AT] = tcp->flags;
    wire_put16(out.data + TCP_WINDOW_AT, tcp->window);
    wire_put16(out.data + TCP_CHECKSUM_AT, checksum_of(packet, packet->payload));
}

bool icmp_parse(const ip_packet_t *packet, icmp_t *icmp) {
    if (!holds(packet, icmp_protocol(packet), ICMP_HEADER_SIZE))
        return false;
    const uint8_t *header = packet->payload.data;
    *icmp =
        (icmp_t){.type = header[0],
                 .code = header[1],
                 .parameter = wire_get32(header + ICMP_PARAMETER_AT),
                 .payload = span_slice(packet->payload, ICMP_HEADER_SIZE, packet->payload.size)};
    return true;
}

void icmp_build(const icmp_t *icmp, ip_packet_t *packet, buffer_t out) {
    if (!begin(packet, icmp_protocol(packet), ICMP_HEADER_SIZE, icmp->payload, out))
        return;
    out.data[0] = icmp->type;
    out.data[1] = icmp->code;
    wire_put32(out.data + ICMP_PARAMETER_AT, icmp->parameter);
    wire_put16(out.data + ICMP_CHECKSUM_AT, checksum_of(packet, packet->payload));
}

bool transport_checksum_ok(const ip_packet_t *packet) {
    span_t message = packet->payload;
    udp_t udp;
    if (udp_parse(packet, &udp)) {
        if (wire_get16(message.data + UDP_CHECKSUM_AT) == 0)
            return packet->source.version == 4;
        message.size = UDP_HEADER_SIZE + udp.payload.size;
    } else if (!holds(packet, PROTOCOL_TCP, TCP_HEADER_SIZE) &&
               !holds(packet, icmp_protocol(packet), ICMP_HEADER_SIZE)) {
        return false;
    }
    return checksum_of(packet, message) == 0;
}
