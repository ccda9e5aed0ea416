#include "kit/frames/ethernet.h"

/* Offsets of fields. */
enum { ETHERNET_SOURCE_AT = 6, ETHERNET_TYPE_AT = 12, TAG_TYPE_AT = 2 };
enum {
    ARP_OPERATION_AT = 6,
    ARP_SENDER_MAC_AT = 8,
    ARP_SENDER_IP_AT = 14,
    ARP_TARGET_MAC_AT = 18,
    ARP_TARGET_IP_AT = 24,
    ARP_SIZE = 28
};

/* Hardware type Ethernet, protocol IPv4, and the sizes of their addresses. */
static const uint8_t ARP_KIND[] = {0x00, 0x01, 0x08, 0x00, MAC_SIZE, IPV4_ADDRESS_SIZE};

bool ethernet_parse(span_t frame, ethernet_t *ethernet) {
    if (frame.size < ETHERNET_HEADER_SIZE)
        return false;
    *ethernet = (ethernet_t){.destination = mac_at(frame.data),
                             .source = mac_at(frame.data + ETHERNET_SOURCE_AT),
                             .type = wire_get16(frame.data + ETHERNET_TYPE_AT),
                             .payload = span_slice(frame, ETHERNET_HEADER_SIZE, frame.size)};
    return true;
}

bool ethernet_skip_tag(ethernet_t *ethernet) {
    span_t tagged = ethernet->payload;
    if (ethernet->type != ETHERNET_VLAN || tagged.size < ETHERNET_TAG_SIZE)
        return false;
    ethernet->type = wire_get16(tagged.data + TAG_TYPE_AT);
    ethernet->payload = span_slice(tagged, ETHERNET_TAG_SIZE, tagged.size);
    return true;
}

span_t ethernet_build(const ethernet_t *ethernet, buffer_t out) {
    span_t frame = span_wrap(ethernet->payload, ETHERNET_HEADER_SIZE, out.capacity, out);
    if (span_failed(frame) || out.capacity < ETHERNET_MIN_SIZE)
        return SPAN_FAILED;
    memcpy(out.data, ethernet->destination.bytes, MAC_SIZE);
    memcpy(out.data + ETHERNET_SOURCE_AT, ethernet->source.bytes, MAC_SIZE);
    wire_put16(out.data + ETHERNET_TYPE_AT, ethernet->type);
    if (frame.size < ETHERNET_MIN_SIZE) {
        memset(out.data + frame.size, 0, ETHERNET_MIN_SIZE - frame.size);
        frame.size = ETHERNET_MIN_SIZE;
    }
    return frame;
}

bool arp_parse(span_t payload, arp_t *arp) {
    if (payload.size < ARP_SIZE || memcmp(payload.data, ARP_KIND, sizeof ARP_KIND) != 0)
        return false;
    *arp = (arp_t){.operation = wire_get16(payload.data + ARP_OPERATION_AT),
                   .sender_mac = mac_at(payload.data + ARP_SENDER_MAC_AT),
                   .sender_ip = ip_address_at(4, payload.data + ARP_SENDER_IP_AT),
                   .target_mac = mac_at(payload.data + ARP_TARGET_MAC_AT),
                   .target_ip = ip_address_at(4, payload.data + ARP_TARGET_IP_AT)};
    return true;
}

span_t arp_build(const arp_t *arp, buffer_t out) {
    if (out.capacity < ARP_SIZE)
        return SPAN_FAILED;
    memcpy(out.data, ARP_KIND, sizeof ARP_KIND);
    wire_put16(out.data + ARP_OPERATION_AT, arp->operation);
    memcpy(out.data + ARP_SENDER_MAC_AT, arp->sender_mac.bytes, MAC_SIZE);
    memcpy(out.data + ARP_SENDER_IP_AT, arp->sender_ip.bytes, IPV4_ADDRESS_SIZE);
    memcpy(out.data + ARP_TARGET_MAC_AT, arp->target_mac.bytes, MAC_SIZE);
    memcpy(out.data + ARP_TARGET_IP_AT, arp->target_ip.bytes, IPV4_ADDRESS_SIZE);
    return (span_t){out.data, ARP_SIZE};
}
