/* The Ethernet side of a link that carries bare IP packets: it stands in for the hosts across the
 * link, and finds the hosts on the Ethernet. */
#ifndef ORRERY_KIT_TRANSLATE_PROXY_H
#define ORRERY_KIT_TRANSLATE_PROXY_H

#include "kit/translate/kind.h"

typedef struct proxy proxy_t;

/* The proxy sends its frames through `owner`, and takes the time from it. */
proxy_t *proxy_new(const ip_options_t *options, translator_t *owner);
void proxy_destroy(proxy_t **self);

/* The size of the largest packet. */
size_t proxy_mtu(const proxy_t *self);

/* Takes a frame. Gives the packet to send on the link, which is empty if there is none. */
translator_verdict_t proxy_from_guest(proxy_t *self, const ethernet_t *frame, span_t *packet);

/* Takes a packet from the link, and sends it on the Ethernet. */
translator_verdict_t proxy_from_link(proxy_t *self, span_t packet);

#endif
