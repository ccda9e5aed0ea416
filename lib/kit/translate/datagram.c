#include "kit/translate/datagram.h"

#include "kit/frames/ip.h"

enum { V4_LENGTH_AT = 2, V4_SOURCE_AT = 12, V6_LENGTH_AT = 4, V6_SOURCE_AT = 8 };

translator_verdict_t datagram_parse(span_t bytes, datagram_t *datagram) {
    if (bytes.size < IPV4_HEADER_SIZE)
        return TRANSLATOR_TRUNCATED;
    int version = bytes.data[0] >> 4;
    size_t size = version == 6 ? IPV6_HEADER_SIZE + (size_t)wire_get16(bytes.data + V6_LENGTH_AT)
                               : wire_get16(bytes.data + V4_LENGTH_AT);
    if ((version != 4 && version != 6) || size < IPV4_HEADER_SIZE)
        return TRANSLATOR_MALFORMED;
    if (size > bytes.size)
        return TRANSLATOR_TRUNCATED;
    const uint8_t *source = bytes.data + (version == 6 ? V6_SOURCE_AT : V4_SOURCE_AT);
    datagram->source = ip_address_at(version, source);
    datagram->destination = ip_address_at(version, source + ip_address_size(datagram->source));
    datagram->bytes = span_slice(bytes, 0, size);
    return TRANSLATOR_OK;
}

translator_verdict_t datagram_from_frame(const ethernet_t *frame, datagram_t *datagram) {
    if (frame->type != ETHERNET_IPV4 && frame->type != ETHERNET_IPV6)
        return TRANSLATOR_UNSUPPORTED;
    translator_verdict_t verdict = datagram_parse(frame->payload, datagram);
    if (verdict == TRANSLATOR_OK && frame->type != datagram_ethernet_type(datagram->source))
        return TRANSLATOR_MALFORMED;
    return verdict;
}

uint16_t datagram_ethernet_type(ip_address_t address) {
    return address.version == 6 ? ETHERNET_IPV6 : ETHERNET_IPV4;
}

bool datagram_is_unspecified(ip_address_t address) {
    return ip_address_equal(address, (ip_address_t){.version = address.version});
}

bool datagram_group_mac(ip_address_t address, mac_t *mac) {
    const uint8_t *bytes = address.bytes;
    if (address.version == 6 && bytes[0] == 0xff) /* RFC 2464, section 7 */
        *mac = (mac_t){{0x33, 0x33, bytes[12], bytes[13], bytes[14], bytes[15]}};
    else if (address.version == 4 && bytes[0] >> 4 == 0xe) /* RFC 1112, section 6.4 */
        *mac = (mac_t){{0x01, 0x00, 0x5e, bytes[1] & 0x7f, bytes[2], bytes[3]}};
    else if (address.version == 4 && ipv4_number(address) == UINT32_MAX)
        *mac = MAC_BROADCAST;
    else
        return false;
    return true;
}
