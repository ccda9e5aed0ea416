#include "ipv6.h"

#include "board.h"

#include <stdbool.h>
#include <string.h>

#define NETWORK_ORDER(value) __builtin_bswap16(value)

enum { TYPE_IPV6 = 0x86DD, VERSION = 6, NEXT_UDP = 17, HOP_LIMIT = 64, UDP_HEADER_SIZE = 8 };

typedef struct {
    uint8_t bytes[16];
} address_t;

typedef struct __attribute__((packed)) {
    ipv6_node_t to;
    ipv6_node_t from;
    uint16_t type;

    uint8_t version_class_flow[4];
    uint16_t payload_size;
    uint8_t next;
    uint8_t hop_limit;
    address_t source;
    address_t destination;

    uint16_t source_port;
    uint16_t destination_port;
    uint16_t udp_size;
    uint16_t checksum;
} headers_t;

typedef union {
    headers_t headers;
    uint8_t bytes[ETHERNET_MAX_FRAME];
} frame_t;

static ipv6_node_t self;

/* RFC 4291, appendix A. */
static address_t address_of(ipv6_node_t node) {
    const uint8_t *m = node.mac;
    return (address_t){{0xFE, 0x80, [8] = m[0] ^ 0x02, m[1], m[2], 0xFF, 0xFE, m[3], m[4], m[5]}};
}

/* The addresses lie just before the UDP header, so one pass covers the pseudo-header's too. */
static uint16_t udp_checksum(const frame_t *frame, size_t data_size) {
    uint32_t sum = NEXT_UDP + UDP_HEADER_SIZE + data_size;
    for (size_t at = offsetof(headers_t, source); at < sizeof(headers_t) + data_size; at++)
        sum += (uint32_t)frame->bytes[at] << (at % 2 ? 0 : 8);
    return (uint16_t) ~(sum % UINT16_MAX); /* never 0, which IPv6 forbids */
}

ipv6_node_t ipv6_start(void) {
    ethernet_start(self.mac);
    return self;
}

void ipv6_send(const ipv6_datagram_t *datagram) {
    if (datagram->size > IPV6_MAX_DATAGRAM)
        return;
    uint16_t udp_size = NETWORK_ORDER(UDP_HEADER_SIZE + datagram->size);
    frame_t frame = {.headers = {.to = datagram->peer,
                                 .from = self,
                                 .type = NETWORK_ORDER(TYPE_IPV6),
                                 .version_class_flow = {VERSION << 4},
                                 .payload_size = udp_size,
                                 .next = NEXT_UDP,
                                 .hop_limit = HOP_LIMIT,
                                 .source = address_of(self),
                                 .destination = address_of(datagram->peer),
                                 .source_port = NETWORK_ORDER(datagram->port),
                                 .destination_port = NETWORK_ORDER(datagram->peer_port),
                                 .udp_size = udp_size}};
    memcpy(frame.bytes + sizeof(headers_t), datagram->data, datagram->size);
    frame.headers.checksum = NETWORK_ORDER(udp_checksum(&frame, datagram->size));
    ethernet_send(&frame, sizeof(headers_t) + datagram->size);
}

static bool unpack(const frame_t *frame, size_t size, ipv6_datagram_t *datagram) {
    const headers_t *headers = &frame->headers;
    address_t own = address_of(self);
    if (size < sizeof *headers || headers->type != NETWORK_ORDER(TYPE_IPV6) ||
        headers->next != NEXT_UDP || headers->udp_size != headers->payload_size ||
        memcmp(&headers->destination, &own, sizeof own) != 0)
        return false;
    size_t udp_size = NETWORK_ORDER(headers->udp_size);
    if (udp_size < UDP_HEADER_SIZE || udp_size - UDP_HEADER_SIZE > size - sizeof *headers)
        return false;
    *datagram = (ipv6_datagram_t){.peer = headers->from,
                                  .peer_port = NETWORK_ORDER(headers->source_port),
                                  .port = NETWORK_ORDER(headers->destination_port),
                                  .data = frame->bytes + sizeof *headers,
                                  .size = udp_size - UDP_HEADER_SIZE};
    return headers->checksum != 0 && udp_checksum(frame, datagram->size) == UINT16_MAX;
}

const ipv6_datagram_t *ipv6_receive(uint64_t deadline_us) {
    static frame_t frame;
    static ipv6_datagram_t datagram;
    while (board_time_us() < deadline_us) {
        size_t size = ethernet_receive(frame.bytes);
        if (size == 0)
            board_sleep_until(deadline_us);
        else if (unpack(&frame, size, &datagram))
            return &datagram;
    }
    return NULL;
}
