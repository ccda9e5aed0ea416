/* The kinds of frame that a capture can hold. */
#ifndef ORRERY_BASE_LINK_TYPES_H
#define ORRERY_BASE_LINK_TYPES_H

#include <string.h>

/* The LINKTYPE_ number that tcpdump.org assigns to a port's link type, or -1 if it has none. */
static inline int link_type_number(const char *name) {
    static const struct {
        const char *name;
        int number;
    } KNOWN[] = {{"ethernet", 1}, {"ip", 101}, {"ieee80211", 105}, {"ieee802154", 230}};
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++)
        if (strcmp(name, KNOWN[i].name) == 0)
            return KNOWN[i].number;
    return -1;
}

#endif
