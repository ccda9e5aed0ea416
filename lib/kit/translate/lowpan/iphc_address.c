#include "kit/translate/lowpan/iphc_address.h"

#include <glib.h>

enum { MODE_FULL, MODE_64_BITS, MODE_16_BITS, MODE_IMPLIED };
enum { FORM_PREFIXED_GROUP = FORM_MULTICAST | FORM_STATEFUL, FORM_COUNT };
enum { MULTICAST = 0xff, LINK_SCOPE = 0x02, UNIVERSAL_BIT = 0x02 };
enum { GROUP_PREFIX_BITS_AT = 3, GROUP_PREFIX_AT = 4, GROUP_MAX_PREFIX_BITS = 64 }; /* RFC 3306 */

static const ip_prefix_t LINK_LOCAL = {{6, {0xfe, 0x80}}, 64};

/* The bytes that each form carries: some from the address's second byte on, and some at its end. */
static const struct {
    uint8_t head;
    uint8_t tail;
} CARRIED[FORM_COUNT] = {
    {0, 16}, {0, 8}, {0, 2}, {0, 0}, /* without a context */
    {0, 0},  {0, 8}, {0, 2}, {0, 0}, /* with one */
    {0, 16}, {1, 5}, {1, 3}, {0, 1}, /* multicast */
    {2, 4},                          /* multicast with a context */
};

interface_id_t interface_id_of(wpan_address_t address) {
    interface_id_t id = {{0, 0, 0, 0xff, 0xfe, 0, address.bytes[0], address.bytes[1]}};
    if (address.size == WPAN_EXTENDED_SIZE) {
        memcpy(id.bytes, address.bytes, INTERFACE_ID_SIZE);
        id.bytes[0] ^= UNIVERSAL_BIT;
    }
    return id;
}

static void overlay(uint8_t *to, const ip_prefix_t *prefix, int most_bits) {
    int bits = MIN(prefix->bits, most_bits);
    size_t whole = (size_t)bits / 8;
    memcpy(to, prefix->address.bytes, whole);
    if (bits % 8 > 0) {
        int kept = 0xff >> bits % 8;
        to[whole] = (uint8_t)((to[whole] & kept) | (prefix->address.bytes[whole] & ~kept));
    }
}

/* Sets the bytes that the form takes for granted, unless it carries them. */
static void set_defaults(uint8_t bits, interface_id_t implied, uint8_t *address) {
    int mode = bits & FORM_MODE_MASK;
    memset(address, 0, IPV6_ADDRESS_SIZE);
    if (bits & FORM_MULTICAST) {
        address[0] = MULTICAST;
        address[1] = LINK_SCOPE;
    } else if (mode != MODE_FULL) {
        interface_id_t id = mode == MODE_IMPLIED ? implied : interface_id_of(WPAN_BROADCAST);
        memcpy(address + INTERFACE_ID_SIZE, id.bytes, INTERFACE_ID_SIZE);
    }
}

translator_verdict_t iphc_address_read(cursor_t *in, address_form_t form, interface_id_t implied,
                                       contexts_t contexts, uint8_t address[IPV6_ADDRESS_SIZE]) {
    if (form.bits >= FORM_COUNT)
        return TRANSLATOR_MALFORMED;
    const ip_prefix_t *prefix = &LINK_LOCAL;
    if (form.bits & FORM_STATEFUL && form.bits != FORM_UNSPECIFIED) {
        if (form.context >= contexts.count)
            return TRANSLATOR_UNSUPPORTED;
        prefix = &contexts.prefixes[form.context];
    }
    set_defaults(form.bits, implied, address);
    cursor_copy(in, address + 1, CARRIED[form.bits].head);
    cursor_copy(in, address + IPV6_ADDRESS_SIZE - CARRIED[form.bits].tail, CARRIED[form.bits].tail);
    if (form.bits == FORM_PREFIXED_GROUP) {
        address[GROUP_PREFIX_BITS_AT] = (uint8_t)MIN(prefix->bits, GROUP_MAX_PREFIX_BITS);
        overlay(address + GROUP_PREFIX_AT, prefix, GROUP_MAX_PREFIX_BITS);
    } else if (!(form.bits & FORM_MULTICAST) && (form.bits & FORM_MODE_MASK) != MODE_FULL) {
        overlay(address, prefix, 8 * IPV6_ADDRESS_SIZE);
    }
    return TRANSLATOR_OK;
}

static packed_address_t pack_as(const uint8_t *address, address_form_t form) {
    size_t head = CARRIED[form.bits].head;
    size_t tail = CARRIED[form.bits].tail;
    packed_address_t packed = {.form = form, .size = head + tail};
    memcpy(packed.bytes, address + 1, head);
    memcpy(packed.bytes + head, address + IPV6_ADDRESS_SIZE - tail, tail);
    return packed;
}

static bool gives_back(const packed_address_t *packed, const uint8_t *address,
                       interface_id_t implied, contexts_t contexts) {
    cursor_t in = {.rest = {packed->bytes, packed->size}};
    uint8_t read[IPV6_ADDRESS_SIZE];
    return iphc_address_read(&in, packed->form, implied, contexts, read) == TRANSLATOR_OK &&
           memcmp(read, address, sizeof read) == 0;
}

packed_address_t iphc_address_pack(const uint8_t address[IPV6_ADDRESS_SIZE], bool is_source,
                                   interface_id_t implied, contexts_t contexts) {
    bool is_group = !is_source && address[0] == MULTICAST;
    int first = is_group ? FORM_MULTICAST : 0;
    int end = is_group ? FORM_COUNT : FORM_MULTICAST;
    packed_address_t best = pack_as(address, (address_form_t){(uint8_t)first, 0});
    for (int bits = first + 1; bits < end; bits++) {
        size_t choices = bits & FORM_STATEFUL ? contexts.count : 1;
        if (bits == FORM_UNSPECIFIED)
            choices = is_source ? 1 : 0;
        for (size_t context = 0; context < choices; context++) {
            packed_address_t packed =
                pack_as(address, (address_form_t){(uint8_t)bits, (uint8_t)context});
            if (packed.size < best.size && gives_back(&packed, address, implied, contexts))
                best = packed;
        }
    }
    return best;
}
