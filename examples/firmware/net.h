/* ARP, IPv4, ping and UDP for one subnet: no routing, no fragments, no IP options on sending.
 * Addresses and ports are in the processor's byte order. */
#ifndef ORRERY_FIRMWARE_NET_H
#define ORRERY_FIRMWARE_NET_H

#include <stddef.h>
#include <stdint.h>

#define NET_ADDRESS(a, b, c, d) ((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))

enum { NET_MAX_DATAGRAM = 1472 };

/* A UDP datagram. The peer is its source when received, and its destination when sent. */
typedef struct {
    uint32_t peer;
    uint16_t peer_port;
    uint16_t port;
    const void *data;
    size_t size;
} net_datagram_t;

/* Starts the network. `receive`, which may be NULL, gets each sound datagram for this address or
 * for 255.255.255.255, on any port. It may send. */
void net_start(uint32_t address, void (*receive)(const net_datagram_t *datagram));

/* Sends a datagram. While ARP looks for the peer, the latest such datagram waits, and the request
 * is repeated each second. */
void net_send(const net_datagram_t *datagram);

/* Answers ARP and ping and receives datagrams until the deadline, asleep between frames. */
void net_serve_until(uint64_t deadline_us);

#endif
