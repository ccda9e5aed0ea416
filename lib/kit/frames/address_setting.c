#include "kit/frames/address.h"

#include <glib.h>

mac_t mac_from_setting(orr_setting_t *setting, mac_t fallback) {
    const char *text = orr_as_text(setting, NULL);
    mac_t mac;
    if (!text)
        return fallback;
    if (mac_from_text(text, &mac))
        return mac;
    orr_reject(setting, "'%s' is not a MAC address such as 02:00:00:00:00:01", text);
    return fallback;
}

ip_address_t ip_address_from_setting(orr_setting_t *setting, int *prefix_bits) {
    const ip_address_t none = {0};
    const char *text = orr_as_text(setting, NULL);
    if (!text)
        return none;

    const char *slash = prefix_bits ? strchr(text, '/') : NULL;
    g_autofree char *host = slash ? g_strndup(text, (size_t)(slash - text)) : g_strdup(text);
    ip_address_t address;
    if (!ip_address_from_text(host, &address)) {
        orr_reject(setting, "'%s' is not an IP address such as 10.0.0.1", host);
        return none;
    }
    if (!slash)
        return address;

    size_t most_bits = 8 * ip_address_size(address);
    guint64 bits;
    if (!g_ascii_string_to_unsigned(slash + 1, 10, 0, most_bits, &bits, NULL)) {
        orr_reject(setting, "the prefix length in '%s' must be from 0 to %zu", text, most_bits);
        return none;
    }
    *prefix_bits = (int)bits;
    return address;
}
