#include "kit/translate/lowpan/wpan.h"

/* The frame control field. */
enum {
    TYPE_MASK = 0x0007,
    TYPE_DATA = 0x0001,
    SECURED = 0x0008,
    WANTS_ACKNOWLEDGEMENT = 0x0020,
    PAN_COMPRESSED = 0x0040,
    NO_SEQUENCE = 0x0100,
    HAS_ELEMENTS = 0x0200
};
enum { DESTINATION_MODE_SHIFT = 10, VERSION_SHIFT = 12, SOURCE_MODE_SHIFT = 14 };
enum { MODE_NONE, MODE_RESERVED, MODE_SHORT, MODE_EXTENDED };
enum { VERSION_2003, VERSION_2006, VERSION_2015, VERSION_RESERVED };

bool wpan_address_equal(wpan_address_t a, wpan_address_t b) {
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

bool wpan_is_group(wpan_address_t address) {
    enum { MULTICAST_BITS = 0x4 };
    return wpan_address_equal(address, WPAN_BROADCAST) ||
           (address.size == WPAN_SHORT_SIZE && address.bytes[0] >> 5 == MULTICAST_BITS);
}

static wpan_address_t read_address(cursor_t *in, int mode) {
    wpan_address_t address = {.size = mode == MODE_SHORT ? WPAN_SHORT_SIZE : WPAN_EXTENDED_SIZE};
    for (size_t i = address.size; i > 0; i--)
        address.bytes[i - 1] = cursor_byte(in);
    return address;
}

translator_verdict_t wpan_read_header(cursor_t *in, wpan_header_t *header) {
    uint16_t control = cursor_little16(in);
    if (in->overrun)
        return TRANSLATOR_TRUNCATED;
    if ((control & TYPE_MASK) != TYPE_DATA)
        return TRANSLATOR_UNSUPPORTED;
    int version = control >> VERSION_SHIFT & 3;
    int destination_mode = control >> DESTINATION_MODE_SHIFT & 3;
    int source_mode = control >> SOURCE_MODE_SHIFT;
    if (version == VERSION_RESERVED || destination_mode == MODE_RESERVED ||
        source_mode == MODE_RESERVED)
        return TRANSLATOR_MALFORMED;
    bool is_2015 = version == VERSION_2015;
    if (control & SECURED || (is_2015 && control & HAS_ELEMENTS) || destination_mode == MODE_NONE ||
        source_mode == MODE_NONE)
        return TRANSLATOR_UNSUPPORTED;

    /* Since 2015, a frame between two extended addresses has one PAN identifier fewer. */
    int pan_count = control & PAN_COMPRESSED ? 1 : 2;
    if (is_2015 && destination_mode == MODE_EXTENDED && source_mode == MODE_EXTENDED)
        pan_count--;
    header->sequence = is_2015 && control & NO_SEQUENCE ? 0 : cursor_byte(in);
    header->pan = pan_count > 0 ? cursor_little16(in) : WPAN_EVERY_PAN;
    header->destination = read_address(in, destination_mode);
    if (pan_count > 1)
        cursor_little16(in);
    header->source = read_address(in, source_mode);
    return in->overrun ? TRANSLATOR_TRUNCATED : TRANSLATOR_OK;
}

static int mode_of(wpan_address_t address) {
    return address.size == WPAN_SHORT_SIZE ? MODE_SHORT : MODE_EXTENDED;
}

static uint8_t *write_address(uint8_t *at, wpan_address_t address) {
    for (size_t i = address.size; i > 0; i--)
        *at++ = address.bytes[i - 1];
    return at;
}

size_t wpan_write_header(const wpan_header_t *header, uint8_t frame[WPAN_MAX_FRAME_SIZE]) {
    /* The version of 2003 allows no more than 102 bytes of payload. */
    int control = TYPE_DATA | PAN_COMPRESSED | VERSION_2006 << VERSION_SHIFT |
                  mode_of(header->destination) << DESTINATION_MODE_SHIFT |
                  mode_of(header->source) << SOURCE_MODE_SHIFT;
    if (!wpan_is_group(header->destination))
        control |= WANTS_ACKNOWLEDGEMENT;
    const uint8_t start[] = {(uint8_t)control, (uint8_t)(control >> 8), header->sequence,
                             (uint8_t)header->pan, (uint8_t)(header->pan >> 8)};
    memcpy(frame, start, sizeof start);
    uint8_t *at = write_address(frame + sizeof start, header->destination);
    return (size_t)(write_address(at, header->source) - frame);
}
