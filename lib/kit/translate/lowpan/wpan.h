/* The header of an IEEE 802.15.4 data frame. Frames are without their trailing checksum. */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_WPAN_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_WPAN_H

#include "kit/translate/cursor.h"
#include "kit/translate/translator.h"

enum { WPAN_MAX_FRAME_SIZE = 125, WPAN_SHORT_SIZE = 2, WPAN_EXTENDED_SIZE = 8 };
enum { WPAN_EVERY_PAN = 0xffff };

typedef struct {
    uint8_t size;                      /* WPAN_SHORT_SIZE or WPAN_EXTENDED_SIZE */
    uint8_t bytes[WPAN_EXTENDED_SIZE]; /* the most significant first, then zeros */
} wpan_address_t;

static const wpan_address_t WPAN_BROADCAST = {WPAN_SHORT_SIZE, {0xff, 0xff}};

typedef struct {
    uint8_t sequence;
    uint16_t pan; /* the destination's */
    wpan_address_t destination;
    wpan_address_t source;
} wpan_header_t;

/* Whether two addresses are the same. */
bool wpan_address_equal(wpan_address_t a, wpan_address_t b);

/* Whether the address is broadcast, or multicast (RFC 4944, section 9). */
bool wpan_is_group(wpan_address_t address);

/* Reads the header of an unsecured data frame of 2003, 2006 or 2015 that has both addresses. */
translator_verdict_t wpan_read_header(cursor_t *in, wpan_header_t *header);

/* Writes a header, which asks for an acknowledgement unless it is to a group. Gives its size. */
size_t wpan_write_header(const wpan_header_t *header, uint8_t frame[WPAN_MAX_FRAME_SIZE]);

#endif
