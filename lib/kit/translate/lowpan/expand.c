#include "kit/translate/lowpan/compression.h"
#include "kit/translate/lowpan/hc1.h"

enum { DISPATCH_IPV6 = 0x41, DISPATCH_HC1 = 0x42 };

/* The byte that starts a compressed extension header, and the protocols that it can name. */
enum { NHC_EXTENSION_MASK = 0xf0, NHC_EXTENSION = 0xe0, NHC_NEXT_COMPRESSED = 0x01 };
enum { HOP_OPTIONS = 0, TUNNEL = 41, ROUTING = 43, FRAGMENT = 44, OPTIONS = 60, MOBILITY = 135 };
enum { RESERVED = 255 };
static const uint8_t EXTENSIONS[] = {HOP_OPTIONS, ROUTING,  FRAGMENT, OPTIONS,
                                     MOBILITY,    RESERVED, RESERVED, TUNNEL};
enum { EXTENSION_UNIT = 8, EXTENSION_DATA_AT = 2, SEGMENTS_LEFT_AT = 3, OPTION_PAD_N = 1 };

enum { MAX_IPV6_HEADERS = 4 };

typedef struct {
    cursor_t in;
    surroundings_t surroundings; /* of the next IPv6 header */
    expanded_t *out;
    uint8_t *next_field; /* where the protocol of a compressed header that follows goes, or NULL */
    bool is_rerouted;    /* whether the last IPv6 header lacks the final destination */
    /* The headers whose lengths follow from the packet's. */
    size_t ip_at[MAX_IPV6_HEADERS];
    size_t ip_count;
    size_t udp_at;
} expansion_t;

/* Adds zeros to the output, or gives NULL if it is full. */
static uint8_t *extend(expanded_t *out, size_t size) {
    if (size > sizeof out->bytes - out->size)
        return NULL;
    out->size += size;
    return memset(out->bytes + out->size - size, 0, size);
}

static uint32_t read_class_and_flow(cursor_t *in, uint16_t bits) {
    uint32_t congestion = 0;
    uint32_t service = 0;
    uint32_t flow = 0;
    if (!(bits & IPHC_NO_CLASS)) {
        uint8_t byte = cursor_byte(in);
        congestion = byte >> 6;
        service = byte & 0x3f;
    }
    if (!(bits & IPHC_NO_FLOW)) {
        uint8_t byte = cursor_byte(in);
        if (bits & IPHC_NO_CLASS)
            congestion = byte >> 6;
        flow = (byte & 0x0fU) << 16 | cursor_big16(in);
    }
    return (service << 2 | congestion) << IPV6_CLASS_SHIFT | flow;
}

static translator_verdict_t read_addresses(expansion_t *self, uint16_t bits, uint8_t contexts,
                                           uint8_t *ip) {
    surroundings_t *known = &self->surroundings;
    address_form_t source = {bits >> IPHC_SOURCE_SHIFT & IPHC_SOURCE_MASK, contexts >> 4};
    address_form_t destination = {bits & IPHC_DESTINATION_MASK, contexts & 0xf};
    if (destination.bits == FORM_UNSPECIFIED)
        return TRANSLATOR_MALFORMED;
    translator_verdict_t verdict =
        iphc_address_read(&self->in, source, known->source, known->contexts, ip + IPV6_SOURCE_AT);
    if (verdict == TRANSLATOR_OK)
        verdict = iphc_address_read(&self->in, destination, known->destination, known->contexts,
                                    ip + IPV6_DESTINATION_AT);
    /* To a header in a tunnel, this one is the link. */
    memcpy(known->source.bytes, ip + IPV6_SOURCE_AT + INTERFACE_ID_SIZE, INTERFACE_ID_SIZE);
    memcpy(known->destination.bytes, ip + IPV6_DESTINATION_AT + INTERFACE_ID_SIZE,
           INTERFACE_ID_SIZE);
    return verdict;
}

static void read_next_field(expansion_t *self, uint8_t *field, bool is_compressed) {
    self->next_field = is_compressed ? field : NULL;
    if (!is_compressed)
        *field = cursor_byte(&self->in);
}

static translator_verdict_t expand_ipv6(expansion_t *self) {
    uint16_t bits = cursor_big16(&self->in);
    if ((bits & IPHC_DISPATCH_MASK) != IPHC_DISPATCH)
        return TRANSLATOR_MALFORMED;
    if (self->ip_count == MAX_IPV6_HEADERS)
        return TRANSLATOR_UNSUPPORTED;
    self->ip_at[self->ip_count++] = self->out->size;
    self->is_rerouted = false;
    uint8_t *ip = extend(self->out, IPV6_HEADER_SIZE);
    if (!ip)
        return TRANSLATOR_OVERSIZED;
    uint8_t contexts = bits & IPHC_HAS_CONTEXTS ? cursor_byte(&self->in) : 0;
    wire_put32(ip, IPV6_VERSION_BITS | read_class_and_flow(&self->in, bits));
    read_next_field(self, ip + IPV6_NEXT_AT, bits & IPHC_NEXT_COMPRESSED);
    uint8_t hop_limit = IPHC_HOP_LIMITS[bits >> IPHC_HOP_LIMIT_SHIFT & 3];
    ip[IPV6_HOP_LIMIT_AT] = hop_limit ? hop_limit : cursor_byte(&self->in);
    return read_addresses(self, bits, contexts, ip);
}

static uint16_t read_port(cursor_t *in, bool is_short) {
    return is_short ? UDP_BYTE_PORTS | cursor_byte(in) : cursor_big16(in);
}

static translator_verdict_t expand_udp(expansion_t *self, uint8_t bits) {
    self->udp_at = self->out->size;
    self->next_field = NULL;
    uint8_t *udp = extend(self->out, UDP_HEADER_SIZE);
    if (!udp)
        return TRANSLATOR_OVERSIZED;
    if ((bits & NHC_UDP_BOTH_SHORT) == NHC_UDP_BOTH_SHORT) {
        uint8_t ports = cursor_byte(&self->in);
        wire_put16(udp, UDP_NIBBLE_PORTS | ports >> 4);
        wire_put16(udp + UDP_DESTINATION_AT, UDP_NIBBLE_PORTS | (ports & 0xf));
    } else {
        wire_put16(udp, read_port(&self->in, bits & NHC_UDP_SHORT_SOURCE));
        wire_put16(udp + UDP_DESTINATION_AT,
                   read_port(&self->in, bits & NHC_UDP_SHORT_DESTINATION));
    }
    if (!(bits & NHC_UDP_NO_CHECKSUM)) {
        wire_put16(udp + UDP_CHECKSUM_AT, cursor_big16(&self->in));
        return TRANSLATOR_OK;
    }
    self->out->checksum = (elided_checksum_t){self->udp_at, self->ip_at[self->ip_count - 1]};
    return self->is_rerouted ? TRANSLATOR_UNSUPPORTED : TRANSLATOR_OK;
}

static translator_verdict_t expand_extension(expansion_t *self, uint8_t protocol, uint8_t bits) {
    uint8_t next = bits & NHC_NEXT_COMPRESSED ? 0 : cursor_byte(&self->in);
    size_t carried = cursor_byte(&self->in);
    if (protocol == FRAGMENT) /* of one size; senders differ on what they put in the length */
        carried = EXTENSION_UNIT - EXTENSION_DATA_AT;
    size_t size = EXTENSION_DATA_AT + carried;
    size_t padding = -size % EXTENSION_UNIT;
    if (padding > 0 && protocol != HOP_OPTIONS && protocol != OPTIONS)
        return TRANSLATOR_MALFORMED;
    uint8_t *header = extend(self->out, size + padding);
    if (!header)
        return TRANSLATOR_OVERSIZED;
    header[0] = next;
    header[1] = (uint8_t)((size + padding) / EXTENSION_UNIT - 1);
    cursor_copy(&self->in, header + EXTENSION_DATA_AT, carried);
    if (padding > 1) { /* a single zero is the option Pad1 already */
        header[size] = OPTION_PAD_N;
        header[size + 1] = (uint8_t)(padding - 2);
    }
    self->next_field = bits & NHC_NEXT_COMPRESSED ? header : NULL;
    self->is_rerouted |= protocol == ROUTING && header[SEGMENTS_LEFT_AT] > 0;
    return TRANSLATOR_OK;
}

static translator_verdict_t expand_next(expansion_t *self) {
    uint8_t bits = cursor_byte(&self->in);
    if ((bits & NHC_UDP_MASK) == NHC_UDP) {
        *self->next_field = PROTOCOL_UDP;
        return expand_udp(self, bits);
    }
    if ((bits & NHC_EXTENSION_MASK) != NHC_EXTENSION)
        return TRANSLATOR_UNSUPPORTED;
    uint8_t protocol = EXTENSIONS[bits >> 1 & 7];
    if (protocol == RESERVED)
        return TRANSLATOR_MALFORMED;
    *self->next_field = protocol;
    return protocol == TUNNEL ? expand_ipv6(self) : expand_extension(self, protocol, bits);
}

static translator_verdict_t expand_headers(expansion_t *self) {
    cursor_t after_dispatch = self->in;
    uint8_t dispatch = cursor_byte(&after_dispatch);
    if ((dispatch << 8 & IPHC_DISPATCH_MASK) == IPHC_DISPATCH) {
        translator_verdict_t verdict = expand_ipv6(self);
        while (verdict == TRANSLATOR_OK && self->next_field)
            verdict = expand_next(self);
        return verdict;
    }
    self->in = after_dispatch;
    if (dispatch != DISPATCH_HC1)
        return dispatch == DISPATCH_IPV6 ? TRANSLATOR_OK : TRANSLATOR_UNSUPPORTED;
    bool udp_length_elided = false;
    translator_verdict_t verdict =
        hc1_expand(&self->in, &self->surroundings, self->out, &udp_length_elided);
    self->ip_count = 1;
    self->udp_at = udp_length_elided ? IPV6_HEADER_SIZE : 0;
    return verdict;
}

static void set_lengths(const expansion_t *self, size_t packet_size) {
    uint8_t *bytes = self->out->bytes;
    for (size_t i = 0; i < self->ip_count; i++)
        wire_put16(bytes + self->ip_at[i] + IPV6_LENGTH_AT,
                   (uint16_t)(packet_size - self->ip_at[i] - IPV6_HEADER_SIZE));
    if (self->udp_at > 0)
        wire_put16(bytes + self->udp_at + UDP_LENGTH_AT, (uint16_t)(packet_size - self->udp_at));
}

translator_verdict_t lowpan_expand(span_t payload, const surroundings_t *surroundings,
                                   size_t packet_size, expanded_t *out) {
    expansion_t self = {.in.rest = payload, .surroundings = *surroundings, .out = out};
    out->size = 0;
    out->checksum = (elided_checksum_t){0};
    translator_verdict_t verdict = expand_headers(&self);
    if (self.in.overrun)
        return TRANSLATOR_TRUNCATED;
    if (verdict != TRANSLATOR_OK)
        return verdict;
    uint8_t *rest = extend(out, self.in.rest.size);
    if (!rest)
        return TRANSLATOR_OVERSIZED;
    cursor_copy(&self.in, rest, self.in.rest.size);
    if (packet_size > 0 && packet_size < out->size)
        return TRANSLATOR_MALFORMED;
    set_lengths(&self, packet_size > 0 ? packet_size : out->size);
    return TRANSLATOR_OK;
}

void lowpan_restore_checksum(expanded_t *packet) {
    size_t udp_at = packet->checksum.udp_at;
    if (udp_at == 0)
        return;
    const uint8_t *ip = packet->bytes + packet->checksum.ip_at;
    buffer_t message = {packet->bytes + udp_at, packet->size - udp_at};
    ip_packet_t addresses = {.source = ip_address_at(6, ip + IPV6_SOURCE_AT),
                             .destination = ip_address_at(6, ip + IPV6_DESTINATION_AT)};
    udp_t udp = {wire_get16(message.data),
                 wire_get16(message.data + UDP_DESTINATION_AT),
                 {message.data + UDP_HEADER_SIZE, message.capacity - UDP_HEADER_SIZE}};
    udp_build(&udp, &addresses, message);
}
