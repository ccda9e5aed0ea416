/* The forms of an IPv6 address in an IPHC header (RFC 6282, section 3.1.1). */
#ifndef ORRERY_KIT_TRANSLATE_LOWPAN_IPHC_ADDRESS_H
#define ORRERY_KIT_TRANSLATE_LOWPAN_IPHC_ADDRESS_H

#include "kit/translate/lowpan/wpan.h"

enum { INTERFACE_ID_SIZE = 8 };

/* The lower half of an IPv6 address. */
typedef struct {
    uint8_t bytes[INTERFACE_ID_SIZE];
} interface_id_t;

typedef struct {
    const ip_prefix_t *prefixes;
    size_t count;
} contexts_t;

/* Of a form's bits: M, then SAC or DAC, then the two of SAM or DAM. */
enum { FORM_MULTICAST = 0x8, FORM_STATEFUL = 0x4, FORM_MODE_MASK = 0x3 };
enum { FORM_UNSPECIFIED = FORM_STATEFUL }; /* for a source; reserved for a destination */

typedef struct {
    uint8_t bits;
    uint8_t context;
} address_form_t;

typedef struct {
    address_form_t form;
    uint8_t bytes[IPV6_ADDRESS_SIZE]; /* what the header carries */
    size_t size;
} packed_address_t;

/* The identifier that a link address implies. */
interface_id_t interface_id_of(wpan_address_t address);

/* Reads an address of this form. A context that is not known makes it unsupported. */
translator_verdict_t iphc_address_read(cursor_t *in, address_form_t form, interface_id_t implied,
                                       contexts_t contexts, uint8_t address[IPV6_ADDRESS_SIZE]);

/* The shortest form of an address. */
packed_address_t iphc_address_pack(const uint8_t address[IPV6_ADDRESS_SIZE], bool is_source,
                                   interface_id_t implied, contexts_t contexts);

#endif
