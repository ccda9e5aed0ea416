/* Between Ethernet and IEEE 802.15.4 addresses, such that both give a host the same IPv6 address.
 *
 *     02:00:00:00:hh:ll   is the short address hhll, up to 7fff
 *     aa:bb:cc:dd:ee:ff   is the extended address aa:bb:cc:FF:FE:dd:ee:ff
 *
 * Any other 802.15.4 address gets an alias that starts with 06:15; the latest are remembered. */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_ADDRESS_MAP_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_ADDRESS_MAP_H

#include "kit/translate/lowpan/wpan.h"

enum { ADDRESS_MAP_ALIASES = 1024 };

/* A plain value, which starts as zeros. */
typedef struct {
    struct {
        mac_t mac;
        wpan_address_t address;
    } aliases[ADDRESS_MAP_ALIASES]; /* a ring, in which the oldest gives way */
    size_t added;
} address_map_t;

/* The two directions. */
wpan_address_t address_map_to_wpan(const address_map_t *self, mac_t mac);
mac_t address_map_to_mac(address_map_t *self, wpan_address_t address);

#endif
