#include "kit/translate/lowpan/hc1.h"

/* The HC1 byte, and the two bits of each address in it. */
enum { SOURCE_SHIFT = 6, DESTINATION_SHIFT = 4, NO_CLASS_OR_FLOW = 0x08, NEXT_SHIFT = 1 };
enum { HAS_UDP_BYTE = 0x01, PREFIX_ELIDED = 0x2, ID_ELIDED = 0x1 };
static const uint8_t NEXT_HEADERS[] = {0 /* inline */, PROTOCOL_UDP, PROTOCOL_ICMPV6, PROTOCOL_TCP};

/* The HC_UDP byte. */
enum { SHORT_SOURCE = 0x80, SHORT_DESTINATION = 0x40, LENGTH_ELIDED = 0x20 };

/* The fields after the addresses are packed without regard to bytes. */
typedef struct {
    cursor_t *in;
    uint64_t held;
    int held_bits;
} bit_reader_t;

static uint32_t read_bits(bit_reader_t *reader, int count) {
    for (; reader->held_bits < count; reader->held_bits += 8)
        reader->held = reader->held << 8 | cursor_byte(reader->in);
    reader->held_bits -= count;
    return (uint32_t)(reader->held >> reader->held_bits) & ((1U << count) - 1);
}

static void read_address(cursor_t *in, int bits, interface_id_t implied, uint8_t *address) {
    static const uint8_t LINK_LOCAL[INTERFACE_ID_SIZE] = {0xfe, 0x80};
    memcpy(address, LINK_LOCAL, sizeof LINK_LOCAL);
    memcpy(address + sizeof LINK_LOCAL, implied.bytes, INTERFACE_ID_SIZE);
    if (!(bits & PREFIX_ELIDED))
        cursor_copy(in, address, sizeof LINK_LOCAL);
    if (!(bits & ID_ELIDED))
        cursor_copy(in, address + sizeof LINK_LOCAL, INTERFACE_ID_SIZE);
}

static uint16_t read_port(bit_reader_t *reader, bool is_short) {
    return (uint16_t)(is_short ? UDP_NIBBLE_PORTS | read_bits(reader, 4) : read_bits(reader, 16));
}

static void read_udp(bit_reader_t *reader, uint8_t bits, uint8_t *udp) {
    wire_put16(udp, read_port(reader, bits & SHORT_SOURCE));
    wire_put16(udp + UDP_DESTINATION_AT, read_port(reader, bits & SHORT_DESTINATION));
    wire_put16(udp + UDP_LENGTH_AT, (uint16_t)read_bits(reader, bits & LENGTH_ELIDED ? 0 : 16));
    wire_put16(udp + UDP_CHECKSUM_AT, (uint16_t)read_bits(reader, 16));
}

translator_verdict_t hc1_expand(cursor_t *in, const surroundings_t *surroundings, expanded_t *out,
                                bool *udp_length_elided) {
    uint8_t bits = cursor_byte(in);
    uint8_t next = NEXT_HEADERS[bits >> NEXT_SHIFT & 3];
    if (bits & HAS_UDP_BYTE && next != PROTOCOL_UDP)
        return TRANSLATOR_MALFORMED;
    uint8_t udp_bits = bits & HAS_UDP_BYTE ? cursor_byte(in) : 0;
    uint8_t *ip = out->bytes;
    ip[IPV6_HOP_LIMIT_AT] = cursor_byte(in);
    read_address(in, bits >> SOURCE_SHIFT, surroundings->source, ip + IPV6_SOURCE_AT);
    read_address(in, bits >> DESTINATION_SHIFT, surroundings->destination,
                 ip + IPV6_DESTINATION_AT);
    bit_reader_t reader = {.in = in};
    wire_put32(ip, IPV6_VERSION_BITS | read_bits(&reader, bits & NO_CLASS_OR_FLOW ? 0 : 28));
    ip[IPV6_NEXT_AT] = next ? next : (uint8_t)read_bits(&reader, 8);
    out->size = IPV6_HEADER_SIZE;
    if (bits & HAS_UDP_BYTE) {
        read_udp(&reader, udp_bits, ip + IPV6_HEADER_SIZE);
        out->size += UDP_HEADER_SIZE;
    }
    *udp_length_elided = udp_bits & LENGTH_ELIDED;
    return TRANSLATOR_OK;
}
