/* UDP, TCP and ICMP, over either version of IP. See span.h for the conventions.
 *
 * Each parses from an IP packet, which must be of its protocol and not a fragment. Each builds into
 * one: with the packet's addresses set, it sets the protocol and payload, ready for ip_build. */
#ifndef ORRERY_KIT_FRAMES_TRANSPORT_H
#define ORRERY_KIT_FRAMES_TRANSPORT_H

#include "kit/frames/ip.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { UDP_HEADER_SIZE = 8, TCP_HEADER_SIZE = 20, ICMP_HEADER_SIZE = 8 };

typedef struct {
    uint16_t source_port;
    uint16_t destination_port;
    span_t payload;
} udp_t;

/* RFC 768. */
bool udp_parse(const ip_packet_t *packet, udp_t *udp);
void udp_build(const udp_t *udp, ip_packet_t *packet, buffer_t out);

enum { TCP_FIN = 0x01, TCP_SYN = 0x02, TCP_RST = 0x04, TCP_PSH = 0x08, TCP_ACK = 0x10 };

typedef struct {
    uint16_t source_port;
    uint16_t destination_port;
    uint32_t sequence;
    uint32_t acknowledgement;
    uint8_t flags;
    uint16_t window;
    span_t payload;
} tcp_t;

/* RFC 9293. Parsing passes over options; building writes none. */
bool tcp_parse(const ip_packet_t *packet, tcp_t *tcp);
void tcp_build(const tcp_t *tcp, ip_packet_t *packet, buffer_t out);

enum {
    ICMP_TYPE_ECHO_REPLY = 0,
    ICMP_TYPE_ECHO_REQUEST = 8,
    ICMPV6_TYPE_ECHO_REQUEST = 128,
    ICMPV6_TYPE_ECHO_REPLY = 129
};

typedef struct {
    uint8_t type;
    uint8_t code;
    uint32_t parameter; /* of an echo: its identifier, then its sequence number */
    span_t payload;
} icmp_t;

/* ICMP (RFC 792) in IPv4, and ICMPv6 (RFC 4443) in IPv6. */
bool icmp_parse(const ip_packet_t *packet, icmp_t *icmp);
void icmp_build(const icmp_t *icmp, ip_packet_t *packet, buffer_t out);

/* Whether the packet holds one of the three with the right checksum, or UDP over IPv4 with none. */
bool transport_checksum_ok(const ip_packet_t *packet);

#ifdef __cplusplus
}
#endif

#endif
