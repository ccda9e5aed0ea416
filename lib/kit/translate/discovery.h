/* "Who has this address?" and its answer, alike for ARP and for neighbour discovery (RFC 4861). */
#ifndef ORRERY_KIT_TRANSLATE_DISCOVERY_H
#define ORRERY_KIT_TRANSLATE_DISCOVERY_H

#include "kit/frames/ethernet.h"

enum { DISCOVERY_FRAME_SIZE = 86 }; /* the longest frame that is built here */

typedef struct {
    mac_t mac;
    ip_address_t ip;
} neighbour_t;

typedef struct {
    bool is_question;
    neighbour_t sender;  /* of an answer: the owner of the address */
    ip_address_t wanted; /* of a question */
} discovery_t;

/* Whether the frame is a sound question or answer. */
bool discovery_parse(const ethernet_t *frame, discovery_t *message);

/* Each builds a whole Ethernet frame. */
span_t discovery_question(neighbour_t asker, ip_address_t wanted, buffer_t out);
span_t discovery_answer(neighbour_t owner, neighbour_t asker, buffer_t out);

#endif
