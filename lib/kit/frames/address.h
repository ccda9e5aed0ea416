/* MAC and IP addresses, as plain values with no padding. */
#ifndef ORRERY_KIT_FRAMES_ADDRESS_H
#define ORRERY_KIT_FRAMES_ADDRESS_H

#include <orrery.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAC_SIZE = 6,
    IPV4_ADDRESS_SIZE = 4,
    IPV6_ADDRESS_SIZE = 16,
    ADDRESS_TEXT_SIZE = 46 /* the longest IPv6 address, and a NUL */
};

typedef struct {
    uint8_t bytes[MAC_SIZE];
} mac_t;

typedef struct {
    uint8_t version;                  /* 4 or 6; 0 for no address */
    uint8_t bytes[IPV6_ADDRESS_SIZE]; /* for IPv4 the first four, then zeros */
} ip_address_t;

static const mac_t MAC_BROADCAST = {{0xff, 0xff, 0xff, 0xff, 0xff, 0xff}};

/* The address in the six bytes at `bytes`. */
mac_t mac_at(const uint8_t *bytes);

/* Whether two addresses are the same. */
bool mac_equal(mac_t a, mac_t b);
bool ip_address_equal(ip_address_t a, ip_address_t b);

/* Whether the address is multicast or broadcast. */
bool mac_is_group(mac_t self);

/* The address of this IP version in the 4 or 16 bytes at `bytes`. */
ip_address_t ip_address_at(int version, const uint8_t *bytes);

/* The number of bytes that the address takes in a header. */
size_t ip_address_size(ip_address_t self);

/* Between an IPv4 address and its number, in which 10.0.0.1 is 0x0a000001. */
ip_address_t ipv4_address(uint32_t number);
uint32_t ipv4_number(ip_address_t self);

/* Read "02:00:00:00:00:01" (or with hyphens); and "10.0.0.1" or "fd00::1". */
bool mac_from_text(const char *text, mac_t *mac);
bool ip_address_from_text(const char *text, ip_address_t *address);

/* Write the usual form into `text`, and return it. */
char *mac_format(mac_t self, char text[ADDRESS_TEXT_SIZE]);
char *ip_address_format(ip_address_t self, char text[ADDRESS_TEXT_SIZE]);

/* As the orr_as_* functions: a bad value is rejected, and it or NULL gives the fallback. */
mac_t mac_from_setting(orr_setting_t *setting, mac_t fallback);

/* The same, with an address of version 0 as the fallback. Unless prefix_bits is NULL, the value may
 * end in a prefix length, as "10.0.0.1/24" does; without one, *prefix_bits is left alone. */
ip_address_t ip_address_from_setting(orr_setting_t *setting, int *prefix_bits);

#ifdef __cplusplus
}
#endif

#endif
