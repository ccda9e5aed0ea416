/* UDP over IPv6 between link-local addresses, in place of net.h. As on a 6LoWPAN network, a node's
 * address follows from its MAC address, so there is no neighbour discovery: 02:00:00:00:00:01 is
 * fe80::ff:fe00:1. No multicast, no extension headers. Ports are in the processor's byte order. */
#ifndef ORRERY_FIRMWARE_IPV6_H
#define ORRERY_FIRMWARE_IPV6_H

#include "ethernet.h"

enum { IPV6_MAX_DATAGRAM = 1232 }; /* what fits the 1,280 bytes that every IPv6 link carries */

/* A node, known by its MAC address. */
typedef struct {
    uint8_t mac[ETHERNET_ADDRESS_SIZE];
} ipv6_node_t;

/* The peer is the datagram's source when received, and its destination when sent. */
typedef struct {
    ipv6_node_t peer;
    uint16_t peer_port;
    uint16_t port;
    const uint8_t *data;
    size_t size;
} ipv6_datagram_t;

/* Starts the network, and tells which node this is. */
ipv6_node_t ipv6_start(void);

/* Sends a datagram, unless it is too long. */
void ipv6_send(const ipv6_datagram_t *datagram);

/* Sleeps until a sound datagram comes for this node, on any port, and returns it; it lives until
 * the next call. Returns NULL at the deadline. */
const ipv6_datagram_t *ipv6_receive(uint64_t deadline_us);

#endif
