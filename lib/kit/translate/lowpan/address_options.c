#include "kit/translate/lowpan/address_options.h"

#include "kit/frames/transport.h"
#include "kit/translate/lowpan/compression.h"

enum { OPTION_SOURCE = 1, OPTION_TARGET = 2, OPTION_UNIT = 8, OPTION_ADDRESS_AT = 2 };
enum { FIRST_TYPE = 133, LAST_TYPE = 137 };

/* The bytes between the ICMP header and the options: of a router solicitation and advertisement, a
 * neighbour solicitation and advertisement, and a redirect. */
static const size_t FIXED_SIZES[LAST_TYPE - FIRST_TYPE + 1] = {0, 8, 16, 16, 32};

static size_t write_option(uint8_t type, const uint8_t *address, size_t address_size,
                           uint8_t *out) {
    size_t units = (OPTION_ADDRESS_AT + address_size + OPTION_UNIT - 1) / OPTION_UNIT;
    memset(out, 0, units * OPTION_UNIT);
    out[0] = type;
    out[1] = (uint8_t)units;
    memcpy(out + OPTION_ADDRESS_AT, address, address_size);
    return units * OPTION_UNIT;
}

static size_t convert_option(span_t option, options_form_t form, address_map_t *map, uint8_t *out) {
    uint8_t type = option.data[0];
    const uint8_t *held = option.data + OPTION_ADDRESS_AT;
    bool is_address = type == OPTION_SOURCE || type == OPTION_TARGET;
    if (is_address && form == OPTIONS_FOR_WPAN && option.size == OPTION_UNIT) {
        wpan_address_t address = address_map_to_wpan(map, mac_at(held));
        return write_option(type, address.bytes, address.size, out);
    }
    if (is_address && form == OPTIONS_FOR_ETHERNET && option.size <= 2 * OPTION_UNIT) {
        wpan_address_t address = {.size = option.size == OPTION_UNIT ? WPAN_SHORT_SIZE
                                                                     : WPAN_EXTENDED_SIZE};
        memcpy(address.bytes, held, address.size);
        mac_t mac = address_map_to_mac(map, address);
        return write_option(type, mac.bytes, MAC_SIZE, out);
    }
    memcpy(out, option.data, option.size);
    return option.size;
}

/* Converts what follows the ICMP header, or gives SPAN_FAILED if that is malformed. */
static span_t convert_body(const icmp_t *icmp, options_form_t form, address_map_t *map,
                           uint8_t *out) {
    cursor_t in = {.rest = icmp->payload};
    size_t size = FIXED_SIZES[icmp->type - FIRST_TYPE];
    cursor_copy(&in, out, size);
    while (in.rest.size >= OPTION_UNIT) {
        span_t option = cursor_take(&in, (size_t)in.rest.data[1] * OPTION_UNIT);
        if (option.size == 0)
            return SPAN_FAILED;
        size += convert_option(option, form, map, out + size);
    }
    return in.overrun || in.rest.size > 0 ? SPAN_FAILED : (span_t){out, size};
}

span_t address_options_convert(span_t packet, options_form_t form, address_map_t *map,
                               buffer_t out) {
    ip_packet_t ip;
    icmp_t icmp;
    if (packet.data[IPV6_NEXT_AT] != PROTOCOL_ICMPV6 || !ip_parse(packet, &ip) ||
        !icmp_parse(&ip, &icmp) || icmp.type < FIRST_TYPE || icmp.type > LAST_TYPE ||
        !transport_checksum_ok(&ip))
        return packet;
    buffer_t message = {out.data + IPV6_HEADER_SIZE, out.capacity - IPV6_HEADER_SIZE};
    icmp.payload = convert_body(&icmp, form, map, message.data);
    if (span_failed(icmp.payload))
        return packet;
    icmp_build(&icmp, &ip, message);
    memcpy(out.data, packet.data, IPV6_HEADER_SIZE);
    wire_put16(out.data + IPV6_LENGTH_AT, (uint16_t)ip.payload.size);
    return (span_t){out.data, IPV6_HEADER_SIZE + ip.payload.size};
}
