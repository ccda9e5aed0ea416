/* What the monitors send to the collector: a report's number, then its samples. The collector
 * answers with the number alone. */
#ifndef ORRERY_LOWPAN_REPORT_H
#define ORRERY_LOWPAN_REPORT_H

#include "firmware/ipv6.h"

enum { REPORT_PORT = 0xF0B0 }; /* one of the sixteen that 6LoWPAN compresses to four bits */
enum { STATUS_SIZE = 8, WAVEFORM_SIZE = 800 };

static const ipv6_node_t COLLECTOR = {{0x02, 0, 0, 0, 0, 0x01}};

/* The node's number, from the end of its MAC address. */
static inline unsigned node_number(ipv6_node_t node) {
    return node.mac[ETHERNET_ADDRESS_SIZE - 1];
}

/* A report's byte at this place: a sawtooth, so that the collector can check every one. */
static inline uint8_t report_byte(uint8_t number, size_t place) {
    return (uint8_t)(number + 7 * place);
}

#endif
