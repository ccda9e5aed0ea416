#include "kit/translate/discovery.h"

#include "kit/frames/transport.h"
#include "kit/translate/datagram.h"

enum { SOLICITATION = 135, ADVERTISEMENT = 136, DISCOVERY_HOP_LIMIT = 255 };
enum { OPTION_SOURCE_MAC = 1, OPTION_TARGET_MAC = 2, OPTION_SIZE = 8 };

/* "Router", since the address may be the guest's gateway; "solicited"; and "override". */
static const uint32_t ADVERTISEMENT_FLAGS = 0xe0000000;

static bool parse_arp(const ethernet_t *frame, discovery_t *message) {
    arp_t arp;
    if (!arp_parse(frame->payload, &arp))
        return false;
    *message = (discovery_t){.is_question = arp.operation == ARP_REQUEST,
                             .sender = {arp.sender_mac, arp.sender_ip},
                             .wanted = arp.target_ip};
    return arp.operation == ARP_REQUEST || arp.operation == ARP_REPLY;
}

static bool parse_ipv6(const ethernet_t *frame, discovery_t *message) {
    ip_packet_t packet;
    icmp_t icmp;
    if (!ip_parse(frame->payload, &packet) || packet.source.version != 6 ||
        packet.hop_limit != DISCOVERY_HOP_LIMIT || !icmp_parse(&packet, &icmp) ||
        (icmp.type != SOLICITATION && icmp.type != ADVERTISEMENT) || icmp.code != 0 ||
        icmp.payload.size < IPV6_ADDRESS_SIZE || !transport_checksum_ok(&packet))
        return false;
    ip_address_t target = ip_address_at(6, icmp.payload.data);
    bool is_question = icmp.type == SOLICITATION;
    *message = (discovery_t){.is_question = is_question,
                             .sender = {frame->source, is_question ? packet.source : target},
                             .wanted = target};
    return true;
}

bool discovery_parse(const ethernet_t *frame, discovery_t *message) {
    if (frame->type == ETHERNET_ARP)
        return parse_arp(frame, message);
    return frame->type == ETHERNET_IPV6 && parse_ipv6(frame, message);
}

static span_t build_arp(uint16_t operation, neighbour_t from, neighbour_t to, buffer_t out) {
    arp_t arp = {operation, from.mac, from.ip, to.mac, to.ip};
    ethernet_t frame = {operation == ARP_REQUEST ? MAC_BROADCAST : to.mac, from.mac, ETHERNET_ARP,
                        arp_build(&arp, out)};
    return ethernet_build(&frame, out);
}

static span_t build_ipv6(uint8_t type, neighbour_t from, neighbour_t to, ip_address_t target,
                         buffer_t out) {
    uint8_t body[IPV6_ADDRESS_SIZE + OPTION_SIZE];
    uint8_t *option = body + IPV6_ADDRESS_SIZE;
    memcpy(body, target.bytes, IPV6_ADDRESS_SIZE);
    option[0] = type == SOLICITATION ? OPTION_SOURCE_MAC : OPTION_TARGET_MAC;
    option[1] = 1; /* in units of eight bytes */
    memcpy(option + 2, from.mac.bytes, MAC_SIZE);

    icmp_t icmp = {.type = type,
                   .parameter = type == ADVERTISEMENT ? ADVERTISEMENT_FLAGS : 0,
                   .payload = {body, sizeof body}};
    ip_packet_t packet = {
        .source = from.ip, .destination = to.ip, .hop_limit = DISCOVERY_HOP_LIMIT};
    icmp_build(&icmp, &packet, out);
    ethernet_t frame = {to.mac, from.mac, ETHERNET_IPV6, ip_build(&packet, out)};
    return ethernet_build(&frame, out);
}

/* The multicast group that the owner of an address listens to (RFC 4291, section 2.7.1). */
static neighbour_t solicited_group(ip_address_t wanted) {
    const uint8_t *bytes = wanted.bytes;
    neighbour_t group = {
        .ip = {6, {0xff, 0x02, [11] = 0x01, 0xff, bytes[13], bytes[14], bytes[15]}}};
    datagram_group_mac(group.ip, &group.mac);
    return group;
}

span_t discovery_question(neighbour_t asker, ip_address_t wanted, buffer_t out) {
    if (wanted.version == 4)
        return build_arp(ARP_REQUEST, asker, (neighbour_t){.ip = wanted}, out);
    return build_ipv6(SOLICITATION, asker, solicited_group(wanted), wanted, out);
}

span_t discovery_answer(neighbour_t owner, neighbour_t asker, buffer_t out) {
    if (owner.ip.version == 4)
        return build_arp(ARP_REPLY, owner, asker, out);
    return build_ipv6(ADVERTISEMENT, owner, asker, owner.ip, out);
}
