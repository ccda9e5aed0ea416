#include "kit/flows/flow_key.h"

#include "kit/frames/ethernet.h"
#include "kit/frames/ip.h"

#include <glib.h>

enum { LAYER_OTHER, LAYER_ARP, LAYER_ETHERNET, LAYER_IP };

flow_key_t flow_key_of_ip(span_t bytes) {
    ip_packet_t packet;
    if (!ip_parse(bytes, &packet))
        return (flow_key_t){.layer = LAYER_OTHER};
    flow_key_t key = {
        .layer = LAYER_IP, .source = packet.source, .destination = packet.destination};
    wire_put16(key.protocol, packet.protocol);
    return key;
}

flow_key_t flow_key_of_ethernet(span_t frame) {
    ethernet_t ethernet;
    if (!ethernet_parse(frame, &ethernet))
        return (flow_key_t){.layer = LAYER_OTHER};
    ethernet_skip_tag(&ethernet);
    if (ethernet.type == ETHERNET_ARP)
        return (flow_key_t){.layer = LAYER_ARP};
    if (ethernet.type == ETHERNET_IPV4 || ethernet.type == ETHERNET_IPV6) {
        flow_key_t key = flow_key_of_ip(ethernet.payload);
        if (key.layer == LAYER_IP)
            return key;
    }
    flow_key_t key = {.layer = LAYER_ETHERNET};
    wire_put16(key.protocol, ethernet.type);
    memcpy(key.source.bytes, ethernet.source.bytes, MAC_SIZE);
    memcpy(key.destination.bytes, ethernet.destination.bytes, MAC_SIZE);
    return key;
}

static const char *protocol_name(unsigned protocol) {
    switch (protocol) {
    case PROTOCOL_ICMP:
        return "icmp";
    case PROTOCOL_TCP:
        return "tcp";
    case PROTOCOL_UDP:
        return "udp";
    case PROTOCOL_ICMPV6:
        return "icmpv6";
    default:
        return NULL;
    }
}

char *flow_key_name(const flow_key_t *self) {
    if (self->layer == LAYER_OTHER || self->layer == LAYER_ARP)
        return g_strdup(self->layer == LAYER_ARP ? "arp" : "other");

    char from[ADDRESS_TEXT_SIZE];
    char to[ADDRESS_TEXT_SIZE];
    unsigned protocol = wire_get16(self->protocol);
    if (self->layer == LAYER_ETHERNET)
        return g_strdup_printf("%s > %s 0x%04x", mac_format(mac_at(self->source.bytes), from),
                               mac_format(mac_at(self->destination.bytes), to), protocol);

    ip_address_format(self->source, from);
    ip_address_format(self->destination, to);
    const char *name = protocol_name(protocol);
    return name ? g_strdup_printf("%s > %s %s", from, to, name)
                : g_strdup_printf("%s > %s %u", from, to, protocol);
}
