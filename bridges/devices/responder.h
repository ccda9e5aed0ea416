/* The devices as UDP servers: each answers a request after a delay of its own. */
#ifndef ORRERY_DEVICES_RESPONDER_H
#define ORRERY_DEVICES_RESPONDER_H

#include "interface.h"
#include "settings.h"

typedef struct responder responder_t;

/* The responder of settings->respond, which does nothing if that has no port. Both arguments must
 * outlive it. */
responder_t *responder_new(const settings_t *settings, interface_t *interface);

/* Frees the responder and clears the pointer. */
void responder_destroy(responder_t **self);

/* When the next reply is due; and sending all that are. */
int64_t responder_wake_ns(const responder_t *self);
void responder_wake(responder_t *self, int64_t now_ns);

/* Offers a datagram that came for a device. Returns whether it was to the port served. */
bool responder_receive(responder_t *self, uint32_t device, peer_t from, const udp_t *udp,
                       int64_t now_ns);

/* The number of replies sent so far. */
int64_t responder_replied(const responder_t *self);

/* Sets the federate's metrics. */
void responder_report(const responder_t *self, orr_federate_t *federate);

#endif
