#include "disguise.h"

#include "kit/frames/ip.h"
#include "kit/frames/transport.h"

enum { SOURCE_OFFSET = MAC_SIZE, TYPE_OFFSET = 2 * MAC_SIZE };
enum { IPV4_FLAGS_OFFSET = 6, IPV4_RESERVED_FLAG = 0x80, IPV4_FIRST_GROUP_BYTE = 224 };

/* INET reads a source of zeros as "put the interface's own address here". */
static const mac_t MAC_ZERO = {{0}};
static const mac_t MAC_ZERO_STAND_IN = {{0x02, 0, 0, 0, 0, 0}};

static bool arp_is_plain(span_t payload) {
    arp_t arp;
    return arp_parse(payload, &arp) &&
           (arp.operation == ARP_REQUEST || arp.operation == ARP_REPLY) &&
           !mac_equal(arp.sender_mac, MAC_ZERO) && !mac_is_group(arp.sender_mac) &&
           ipv4_number(arp.sender_ip) != 0;
}

static bool ipv4_header_is_plain(span_t bytes, const ip_packet_t *packet) {
    bool has_options = packet->payload.data != bytes.data + IPV4_HEADER_SIZE;
    return ip_checksum_ok(bytes) && !has_options &&
           !(bytes.data[IPV4_FLAGS_OFFSET] & IPV4_RESERVED_FLAG) &&
           packet->source.bytes[0] < IPV4_FIRST_GROUP_BYTE;
}

static bool ipv4_is_plain(const ethernet_t *ethernet) {
    ip_packet_t packet;
    if (!ip_parse(ethernet->payload, &packet) || packet.source.version != 4 ||
        !ipv4_header_is_plain(ethernet->payload, &packet))
        return false;
    /* Every host of INET's looks inside a broadcast, and no router need forward one. */
    udp_t udp;
    return !mac_is_group(ethernet->destination) ||
           (packet.protocol == PROTOCOL_UDP && !packet.is_fragment && udp_parse(&packet, &udp));
}

static bool ipv6_is_plain(span_t payload) {
    ip_packet_t packet;
    return ip_parse(payload, &packet) && packet.source.version == 6;
}

static bool is_plain(const ethernet_t *ethernet) {
    switch (ethernet->type) {
    case ETHERNET_ARP:
        return arp_is_plain(ethernet->payload);
    case ETHERNET_IPV4:
        return ipv4_is_plain(ethernet);
    case ETHERNET_IPV6:
        return ipv6_is_plain(ethernet->payload);
    default:
        return false;
    }
}

disguise_t disguise_apply(uint8_t *frame, size_t size) {
    disguise_t self = {.size = size};
    memcpy(self.header, frame, sizeof self.header);
    ethernet_t ethernet;
    ethernet_parse((span_t){frame, size}, &ethernet);
    if (!is_plain(&ethernet))
        wire_put16(frame + TYPE_OFFSET, DISGUISE_OPAQUE_TYPE);
    /* INET 4.5's MacRelayUnit frees a multicast frame twice. It would flood it in any case. */
    if (mac_is_group(ethernet.destination))
        memcpy(frame, MAC_BROADCAST.bytes, MAC_SIZE);
    self.shown_source = mac_equal(ethernet.source, MAC_ZERO) ? MAC_ZERO_STAND_IN : ethernet.source;
    memcpy(frame + SOURCE_OFFSET, self.shown_source.bytes, MAC_SIZE);
    return self;
}

bool disguise_remove(const disguise_t *self, uint8_t *frame, size_t *size) {
    if (*size < self->size || !mac_equal(mac_at(frame + SOURCE_OFFSET), self->shown_source))
        return false;
    memcpy(frame, self->header, sizeof self->header);
    *size = self->size;
    return true;
}
