/* The devices as UDP clients: each finds its next hop by ARP, then sends on its turns. */
#ifndef ORRERY_DEVICES_SENDER_H
#define ORRERY_DEVICES_SENDER_H

#include "interface.h"
#include "requests.h"
#include "settings.h"

typedef struct sender sender_t;

/* The sender of settings->send, which does nothing if that has no targets. Both arguments must
 * outlive it. */
sender_t *sender_new(const settings_t *settings, interface_t *interface);

/* Frees the sender and clears the pointer. */
void sender_destroy(sender_t **self);

/* When it next has something to do; and doing all that is due. */
int64_t sender_wake_ns(const sender_t *self);
void sender_wake(sender_t *self, int64_t now_ns);

/* Tells a device a neighbour's addresses, from an ARP message meant for it. */
void sender_learn(sender_t *self, uint32_t device, peer_t neighbour, int64_t now_ns);

/* Offers a datagram that came for a device. Returns whether it was an awaited answer. */
bool sender_receive(sender_t *self, uint32_t device, peer_t from, const udp_t *udp, int64_t now_ns);

/* As requests_counts. */
const request_counts_t *sender_counts(const sender_t *self);

/* Sets the federate's metrics, and warns of a neighbour that never answered. */
void sender_report(sender_t *self, orr_federate_t *federate);

#endif
