#include "kit/frames/address.h"

#include "kit/frames/span.h"

#include <arpa/inet.h>
#include <glib.h>

mac_t mac_at(const uint8_t *bytes) {
    mac_t mac;
    memcpy(mac.bytes, bytes, MAC_SIZE);
    return mac;
}

bool mac_equal(mac_t a, mac_t b) {
    return memcmp(a.bytes, b.bytes, MAC_SIZE) == 0;
}

bool ip_address_equal(ip_address_t a, ip_address_t b) {
    return a.version == b.version && memcmp(a.bytes, b.bytes, sizeof a.bytes) == 0;
}

bool mac_is_group(mac_t self) {
    return self.bytes[0] & 1;
}

ip_address_t ip_address_at(int version, const uint8_t *bytes) {
    ip_address_t address = {.version = (uint8_t)version};
    memcpy(address.bytes, bytes, ip_address_size(address));
    return address;
}

size_t ip_address_size(ip_address_t self) {
    return self.version == 6 ? IPV6_ADDRESS_SIZE : IPV4_ADDRESS_SIZE;
}

ip_address_t ipv4_address(uint32_t number) {
    ip_address_t address = {.version = 4};
    wire_put32(address.bytes, number);
    return address;
}

uint32_t ipv4_number(ip_address_t self) {
    return wire_get32(self.bytes);
}

bool mac_from_text(const char *text, mac_t *mac) {
    if (strlen(text) != 3 * MAC_SIZE - 1 || (text[2] != ':' && text[2] != '-'))
        return false;
    for (size_t i = 0; i < MAC_SIZE; i++) {
        const char *pair = text + 3 * i;
        int high = g_ascii_xdigit_value(pair[0]);
        int low = g_ascii_xdigit_value(pair[1]);
        if (high < 0 || low < 0 || (i < MAC_SIZE - 1 && pair[2] != text[2]))
            return false;
        mac->bytes[i] = (uint8_t)(high << 4 | low);
    }
    return true;
}

bool ip_address_from_text(const char *text, ip_address_t *address) {
    *address = (ip_address_t){.version = strchr(text, ':') ? 6 : 4};
    return inet_pton(address->version == 6 ? AF_INET6 : AF_INET, text, address->bytes) == 1;
}

char *mac_format(mac_t self, char text[ADDRESS_TEXT_SIZE]) {
    const uint8_t *b = self.bytes;
    g_snprintf(text, ADDRESS_TEXT_SIZE, "%02x:%02x:%02x:%02x:%02x:%02x", b[0], b[1], b[2], b[3],
               b[4], b[5]);
    return text;
}

char *ip_address_format(ip_address_t self, char text[ADDRESS_TEXT_SIZE]) {
    inet_ntop(self.version == 6 ? AF_INET6 : AF_INET, self.bytes, text, ADDRESS_TEXT_SIZE);
    return text;
}
