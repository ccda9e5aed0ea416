/* What makes packets one flow: their source, destination and protocol. Ports do not count, as
 * clients change theirs at will. All ARP is one flow, so that it does not crowd out the others. */
#ifndef ORRERY_KIT_FLOWS_FLOW_KEY_H
#define ORRERY_KIT_FLOWS_FLOW_KEY_H

#include "kit/frames/address.h"
#include "kit/frames/span.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A plain value with no padding. All zeros stands for packets that cannot be told apart. */
typedef struct {
    uint8_t layer;       /* how to read the rest */
    uint8_t protocol[2]; /* an IP protocol or an Ethernet type */
    ip_address_t source; /* below IP, these hold MAC addresses */
    ip_address_t destination;
} flow_key_t;

/* The key of an Ethernet frame or of an IP packet, which may be any bytes at all. */
flow_key_t flow_key_of_ethernet(span_t frame);
flow_key_t flow_key_of_ip(span_t bytes);

/* "10.0.0.1 > 10.0.0.2 udp", "MAC > MAC 0x88b5", "arp" or "other". Free it with g_free. */
char *flow_key_name(const flow_key_t *self);

#ifdef __cplusplus
}
#endif

#endif
