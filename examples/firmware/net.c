#include "net.h"

#include "board.h"
#include "ethernet.h"

#include <stdbool.h>
#include <string.h>

/* Offsets of the fields in each header, and the header's size. */
enum { ETH_TO = 0, ETH_FROM = 6, ETH_TYPE = 12, ETH_SIZE = 14 };
enum { ARP_OPERATION = 6, ARP_FROM_MAC = 8, ARP_FROM = 14, ARP_TO_MAC = 18, ARP_TO = 24 };
enum { ARP_SIZE = 28 };
enum { IP_LENGTH = 2, IP_FRAGMENT = 6, IP_TTL = 8, IP_PROTOCOL = 9, IP_CHECKSUM = 10 };
enum { IP_FROM = 12, IP_TO = 16, IP_SIZE = 20 };
enum { ICMP_CHECKSUM = 2, ICMP_SIZE = 8 };
enum { UDP_FROM = 0, UDP_TO = 2, UDP_LENGTH = 4, UDP_CHECKSUM = 6, UDP_SIZE = 8 };

enum {
    TYPE_IP = 0x0800,
    TYPE_ARP = 0x0806,
    ARP_REQUEST = 1,
    ARP_REPLY = 2,
    ARP_RETRY_US = 1000000,
    IP_VERSION = 4,
    IP_DONT_FRAGMENT = 0x4000,
    IP_IS_FRAGMENT = 0x3FFF,
    TIME_TO_LIVE = 64,
    PROTOCOL_ICMP = 1,
    PROTOCOL_UDP = 17,
    ECHO_REPLY = 0,
    ECHO_REQUEST = 8,
    NEIGHBOUR_COUNT = 32
};

typedef struct {
    uint32_t address;
    uint8_t mac[ETHERNET_ADDRESS_SIZE];
} station_t;

static const station_t EVERYONE = {UINT32_MAX, {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}};
static const uint8_t ARP_FOR_IP_ON_ETHERNET[] = {0, 1, 8, 0, ETHERNET_ADDRESS_SIZE, 4};

static station_t self;
static station_t neighbours[NEIGHBOUR_COUNT];
static void (*receive_datagram)(const net_datagram_t *datagram);

/* The frame that waits for ARP, if its size is not 0. */
static struct {
    uint8_t frame[ETHERNET_MAX_FRAME];
    size_t size;
    uint32_t peer;
    uint64_t ask_at_us;
} waiting;

static uint16_t get16(const uint8_t *field) {
    return (uint16_t)(field[0] << 8 | field[1]);
}

static uint32_t get32(const uint8_t *field) {
    return (uint32_t)get16(field) << 16 | get16(field + 2);
}

static void put16(uint8_t *field, uint32_t value) {
    field[0] = (uint8_t)(value >> 8);
    field[1] = (uint8_t)value;
}

static void put32(uint8_t *field, uint32_t value) {
    put16(field, value >> 16);
    put16(field + 2, value);
}

/* The Internet checksum, starting from `sum`. It is 0 over data that holds a correct one. */
static uint16_t checksum(uint32_t sum, const uint8_t *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        sum += i % 2 ? data[i] : (uint32_t)data[i] << 8;
    while (sum >> 16)
        sum = (sum & 0xFFFF) + (sum >> 16);
    return (uint16_t)~sum;
}

static uint16_t udp_checksum(const uint8_t *ip, const uint8_t *udp, size_t size) {
    uint16_t addresses = (uint16_t)~checksum(0, ip + IP_FROM, IP_SIZE - IP_FROM);
    return checksum(addresses + PROTOCOL_UDP + size, udp, size);
}

static void send_frame(uint8_t *frame, size_t size, uint16_t type, const uint8_t *to_mac) {
    memcpy(frame + ETH_TO, to_mac, ETHERNET_ADDRESS_SIZE);
    memcpy(frame + ETH_FROM, self.mac, ETHERNET_ADDRESS_SIZE);
    put16(frame + ETH_TYPE, type);
    ethernet_send(frame, size);
}

static station_t *find_neighbour(uint32_t address) {
    for (size_t i = 0; i < NEIGHBOUR_COUNT; i++)
        if (neighbours[i].address == address)
            return &neighbours[i];
    return NULL;
}

static const station_t *learn_neighbour(uint32_t address, const uint8_t *mac) {
    static size_t learned;
    station_t *neighbour = find_neighbour(address);
    if (!neighbour)
        neighbour = &neighbours[learned++ % NEIGHBOUR_COUNT];
    neighbour->address = address;
    memcpy(neighbour->mac, mac, ETHERNET_ADDRESS_SIZE);
    if (waiting.size > 0 && waiting.peer == address) {
        send_frame(waiting.frame, waiting.size, TYPE_IP, mac);
        waiting.size = 0;
    }
    return neighbour;
}

/* Replies to the station with this MAC address, or with NULL asks everyone. */
static void send_arp(uint32_t to, const uint8_t *to_mac) {
    uint8_t frame[ETH_SIZE + ARP_SIZE] = {0};
    uint8_t *arp = frame + ETH_SIZE;
    memcpy(arp, ARP_FOR_IP_ON_ETHERNET, sizeof ARP_FOR_IP_ON_ETHERNET);
    put16(arp + ARP_OPERATION, to_mac ? ARP_REPLY : ARP_REQUEST);
    memcpy(arp + ARP_FROM_MAC, self.mac, ETHERNET_ADDRESS_SIZE);
    put32(arp + ARP_FROM, self.address);
    if (to_mac)
        memcpy(arp + ARP_TO_MAC, to_mac, ETHERNET_ADDRESS_SIZE);
    put32(arp + ARP_TO, to);
    send_frame(frame, sizeof frame, TYPE_ARP, to_mac ? to_mac : EVERYONE.mac);
}

static void ask_if_due(void) {
    if (waiting.size == 0 || board_time_us() < waiting.ask_at_us)
        return;
    send_arp(waiting.peer, NULL);
    waiting.ask_at_us = board_time_us() + ARP_RETRY_US;
}

static void receive_arp(const uint8_t *arp, size_t size) {
    if (size < ARP_SIZE || get32(arp + ARP_TO) != self.address ||
        memcmp(arp, ARP_FOR_IP_ON_ETHERNET, sizeof ARP_FOR_IP_ON_ETHERNET) != 0)
        return;
    const station_t *sender = learn_neighbour(get32(arp + ARP_FROM), arp + ARP_FROM_MAC);
    if (get16(arp + ARP_OPERATION) == ARP_REQUEST)
        send_arp(sender->address, sender->mac);
}

static void write_ip_header(uint8_t *ip, uint8_t protocol, uint32_t to, size_t payload_size) {
    memset(ip, 0, IP_SIZE);
    ip[0] = IP_VERSION << 4 | IP_SIZE / 4;
    put16(ip + IP_LENGTH, IP_SIZE + payload_size);
    put16(ip + IP_FRAGMENT, IP_DONT_FRAGMENT);
    ip[IP_TTL] = TIME_TO_LIVE;
    ip[IP_PROTOCOL] = protocol;
    put32(ip + IP_FROM, self.address);
    put32(ip + IP_TO, to);
    put16(ip + IP_CHECKSUM, checksum(0, ip, IP_SIZE));
}

static void receive_icmp(const uint8_t *request, const uint8_t *icmp, size_t size) {
    if (size < ICMP_SIZE || icmp[0] != ECHO_REQUEST || checksum(0, icmp, size) != 0)
        return;
    uint8_t frame[ETHERNET_MAX_FRAME];
    uint8_t *reply = frame + ETH_SIZE + IP_SIZE;
    write_ip_header(frame + ETH_SIZE, PROTOCOL_ICMP, get32(request + ETH_SIZE + IP_FROM), size);
    memcpy(reply, icmp, size);
    reply[0] = ECHO_REPLY;
    put16(reply + ICMP_CHECKSUM, 0);
    put16(reply + ICMP_CHECKSUM, checksum(0, reply, size));
    send_frame(frame, ETH_SIZE + IP_SIZE + size, TYPE_IP, request + ETH_FROM);
}

static void receive_udp(const uint8_t *ip, const uint8_t *udp, size_t size) {
    if (!receive_datagram || size < UDP_SIZE)
        return;
    size_t length = get16(udp + UDP_LENGTH);
    if (length < UDP_SIZE || length > size)
        return;
    if (get16(udp + UDP_CHECKSUM) != 0 && udp_checksum(ip, udp, length) != 0)
        return;
    receive_datagram(&(net_datagram_t){.peer = get32(ip + IP_FROM),
                                       .peer_port = get16(udp + UDP_FROM),
                                       .port = get16(udp + UDP_TO),
                                       .data = udp + UDP_SIZE,
                                       .size = length - UDP_SIZE});
}

static void receive_ip(const uint8_t *frame, size_t size) {
    const uint8_t *ip = frame + ETH_SIZE;
    if (size < ETH_SIZE + IP_SIZE || ip[0] >> 4 != IP_VERSION)
        return;
    size_t header_size = (ip[0] & 0x0FU) * 4;
    size_t length = get16(ip + IP_LENGTH);
    if (header_size < IP_SIZE || length < header_size || length > size - ETH_SIZE ||
        get16(ip + IP_FRAGMENT) & IP_IS_FRAGMENT || checksum(0, ip, header_size) != 0)
        return;
    uint32_t to = get32(ip + IP_TO);
    if (ip[IP_PROTOCOL] == PROTOCOL_ICMP && to == self.address)
        receive_icmp(frame, ip + header_size, length - header_size);
    else if (ip[IP_PROTOCOL] == PROTOCOL_UDP && (to == self.address || to == EVERYONE.address))
        receive_udp(ip, ip + header_size, length - header_size);
}

void net_start(uint32_t address, void (*receive)(const net_datagram_t *datagram)) {
    self.address = address;
    receive_datagram = receive;
    ethernet_start(self.mac);
}

static void wait_for_arp(uint32_t peer, const uint8_t *frame, size_t size) {
    if (waiting.size == 0 || waiting.peer != peer)
        waiting.ask_at_us = 0;
    memcpy(waiting.frame, frame, size);
    waiting.size = size;
    waiting.peer = peer;
    ask_if_due();
}

void net_send(const net_datagram_t *datagram) {
    if (datagram->size > NET_MAX_DATAGRAM)
        return;
    uint8_t frame[ETHERNET_MAX_FRAME];
    uint8_t *ip = frame + ETH_SIZE;
    uint8_t *udp = ip + IP_SIZE;
    size_t length = UDP_SIZE + datagram->size;
    write_ip_header(ip, PROTOCOL_UDP, datagram->peer, length);
    put16(udp + UDP_FROM, datagram->port);
    put16(udp + UDP_TO, datagram->peer_port);
    put16(udp + UDP_LENGTH, length);
    put16(udp + UDP_CHECKSUM, 0);
    memcpy(udp + UDP_SIZE, datagram->data, datagram->size);
    uint16_t sum = udp_checksum(ip, udp, length);
    put16(udp + UDP_CHECKSUM, sum ? sum : UINT16_MAX); /* 0 would mean "no checksum" */

    const station_t *to =
        datagram->peer == EVERYONE.address ? &EVERYONE : find_neighbour(datagram->peer);
    if (to)
        send_frame(frame, ETH_SIZE + IP_SIZE + length, TYPE_IP, to->mac);
    else
        wait_for_arp(datagram->peer, frame, ETH_SIZE + IP_SIZE + length);
}

void net_serve_until(uint64_t deadline_us) {
    uint8_t frame[ETHERNET_MAX_FRAME];
    do {
        ask_if_due();
        size_t size = ethernet_receive(frame);
        if (size == 0) {
            bool asks_first = waiting.size > 0 && waiting.ask_at_us < deadline_us;
            board_sleep_until(asks_first ? waiting.ask_at_us : deadline_us);
        } else if (size >= ETH_SIZE && get16(frame + ETH_TYPE) == TYPE_ARP) {
            receive_arp(frame + ETH_SIZE, size - ETH_SIZE);
        } else if (size >= ETH_SIZE && get16(frame + ETH_TYPE) == TYPE_IP) {
            receive_ip(frame, size);
        }
    } while (board_time_us() < deadline_us);
}
