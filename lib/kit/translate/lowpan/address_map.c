#include "kit/translate/lowpan/address_map.h"

#include <glib.h>

static const uint8_t SHORT_PREFIX[] = {0x02, 0x00, 0x00, 0x00};
static const uint8_t ALIAS_PREFIX[] = {0x06, 0x15};

static wpan_address_t natural_address(mac_t mac) {
    enum { NOT_UNICAST = 0x80 }; /* RFC 4944, section 12 */
    const uint8_t *b = mac.bytes;
    if (memcmp(b, SHORT_PREFIX, sizeof SHORT_PREFIX) == 0 && !(b[4] & NOT_UNICAST))
        return (wpan_address_t){WPAN_SHORT_SIZE, {b[4], b[5]}};
    return (wpan_address_t){WPAN_EXTENDED_SIZE, {b[0], b[1], b[2], 0xff, 0xfe, b[3], b[4], b[5]}};
}

static mac_t natural_mac(wpan_address_t address) {
    const uint8_t *b = address.bytes;
    if (address.size == WPAN_EXTENDED_SIZE)
        return (mac_t){{b[0], b[1], b[2], b[5], b[6], b[7]}};
    mac_t mac = {{[4] = b[0], b[1]}};
    memcpy(mac.bytes, SHORT_PREFIX, sizeof SHORT_PREFIX);
    return mac;
}

/* FNV-1a, so that an address has one alias for every guest and at all times. */
static mac_t alias_of(wpan_address_t address) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < address.size; i++)
        hash = (hash ^ address.bytes[i]) * 16777619U;
    mac_t mac;
    memcpy(mac.bytes, ALIAS_PREFIX, sizeof ALIAS_PREFIX);
    wire_put32(mac.bytes + sizeof ALIAS_PREFIX, hash);
    return mac;
}

wpan_address_t address_map_to_wpan(const address_map_t *self, mac_t mac) {
    for (size_t i = 0; i < MIN(self->added, ADDRESS_MAP_ALIASES); i++)
        if (mac_equal(self->aliases[i].mac, mac))
            return self->aliases[i].address;
    return natural_address(mac);
}

mac_t address_map_to_mac(address_map_t *self, wpan_address_t address) {
    mac_t mac = natural_mac(address);
    if (wpan_address_equal(natural_address(mac), address))
        return mac;
    mac = alias_of(address);
    if (!wpan_address_equal(address_map_to_wpan(self, mac), address)) {
        size_t place = self->added++ % ADDRESS_MAP_ALIASES;
        self->aliases[place].mac = mac;
        self->aliases[place].address = address;
    }
    return mac;
}
