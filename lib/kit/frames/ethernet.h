/* Ethernet II frames, without the trailing checksum, and ARP. See span.h for the conventions. */
#ifndef ORRERY_KIT_FRAMES_ETHERNET_H
#define ORRERY_KIT_FRAMES_ETHERNET_H

#include "kit/frames/address.h"
#include "kit/frames/span.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    ETHERNET_HEADER_SIZE = 14,
    ETHERNET_TAG_SIZE = 4,  /* IEEE 802.1Q */
    ETHERNET_MIN_SIZE = 60, /* what a network card pads a frame to */
    ETHERNET_MTU = 1500
};

enum {
    ETHERNET_IPV4 = 0x0800,
    ETHERNET_ARP = 0x0806,
    ETHERNET_VLAN = 0x8100,
    ETHERNET_IPV6 = 0x86dd
};

typedef struct {
    mac_t destination;
    mac_t source;
    uint16_t type;
    span_t payload; /* with any padding */
} ethernet_t;

/* Fails only if the frame is shorter than a header. */
bool ethernet_parse(span_t frame, ethernet_t *ethernet);

/* Takes one VLAN tag off the payload, so that `type` tells what it carries. False if untagged. */
bool ethernet_skip_tag(ethernet_t *ethernet);

/* Pads the frame with zeros to ETHERNET_MIN_SIZE. */
span_t ethernet_build(const ethernet_t *ethernet, buffer_t out);

enum { ARP_REQUEST = 1, ARP_REPLY = 2 };

typedef struct {
    uint16_t operation;
    mac_t sender_mac;
    ip_address_t sender_ip;
    mac_t target_mac;
    ip_address_t target_ip;
} arp_t;

/* ARP for IPv4 over Ethernet (RFC 826); any other kind does not parse. */
bool arp_parse(span_t payload, arp_t *arp);
span_t arp_build(const arp_t *arp, buffer_t out);

#ifdef __cplusplus
}
#endif

#endif
