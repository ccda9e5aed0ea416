/* The translator for IEEE 802.11 data frames, with Ethernet types in LLC/SNAP (IEEE 802.1H). */
#include "kit/translate/cursor.h"
#include "kit/translate/kind.h"

/* The frame control field. */
enum {
    VERSION_MASK = 0x0003,
    TYPE_MASK = 0x000c,
    TYPE_DATA = 0x0008,
    SUBTYPE_NO_DATA = 0x0040,
    SUBTYPE_QOS = 0x0080,
    TO_DS = 0x0100,
    FROM_DS = 0x0200,
    MORE_FRAGMENTS = 0x0400,
    PROTECTED = 0x4000,
    HAS_HT_CONTROL = 0x8000
};
enum { FRAGMENT_MASK = 0x000f, SEQUENCE_SHIFT = 4, QOS_AGGREGATE = 0x0080 };
enum { HEADER_SIZE = 24, ADDRESSES_AT = 4, SEQUENCE_AT = 22, HT_CONTROL_SIZE = 4 };
enum { MAX_BODY_SIZE = 2304, SUBFRAME_ALIGNMENT = 4 };

/* Below FIRST_TYPE, an Ethernet frame's type is the length of the LLC data in it. */
enum { FIRST_TYPE = 0x0600, TYPE_APPLETALK_ARP = 0x80f3, TYPE_IPX = 0x8137 };
enum { SNAP_PREFIX_SIZE = 6, SNAP_SIZE = 8 };
static const uint8_t SNAP_PLAIN[SNAP_PREFIX_SIZE] = {0xaa, 0xaa, 0x03, 0x00, 0x00, 0x00};
static const uint8_t SNAP_TUNNEL[SNAP_PREFIX_SIZE] = {0xaa, 0xaa, 0x03, 0x00, 0x00, 0xf8};

static const mac_t DEFAULT_BSSID = {{0x06, 0x80, 0x21, 0x10, 0x00, 0x00}};

typedef struct {
    translator_t base;
    wifi_role_t role;
    mac_t bssid;
    bool any_network;
    bool heard;  /* whether the guest has spoken */
    mac_t guest; /* and from which address */
    uint16_t sequence;
    uint8_t frame[HEADER_SIZE + MAX_BODY_SIZE];
} wifi_t;

typedef struct {
    uint16_t control;
    mac_t destination;
    mac_t source;
    mac_t bssid;
    bool is_fragment;
    bool is_aggregate;
} header_t;

static const uint8_t *snap_prefix(uint16_t type) {
    return type == TYPE_APPLETALK_ARP || type == TYPE_IPX ? SNAP_TUNNEL : SNAP_PLAIN;
}

static void write_header(wifi_t *self, const ethernet_t *frame) {
    static const uint16_t DIRECTION[] = {[WIFI_STATION] = TO_DS, [WIFI_ACCESS_POINT] = FROM_DS};
    const mac_t addresses[][3] = {
        [WIFI_AD_HOC] = {frame->destination, frame->source, self->bssid},
        [WIFI_STATION] = {self->bssid, frame->source, frame->destination},
        [WIFI_ACCESS_POINT] = {frame->destination, self->bssid, frame->source}};
    wire_put16(self->frame, __builtin_bswap16(TYPE_DATA | DIRECTION[self->role]));
    memcpy(self->frame + ADDRESSES_AT, addresses[self->role], sizeof *addresses);
    wire_put16(self->frame + SEQUENCE_AT,
               __builtin_bswap16((uint16_t)(self->sequence++ << SEQUENCE_SHIFT)));
}

static translator_verdict_t from_guest(translator_t *base, const ethernet_t *frame) {
    wifi_t *self = (wifi_t *)base;
    bool has_type = frame->type >= FIRST_TYPE;
    if (!has_type && frame->type > frame->payload.size)
        return TRANSLATOR_TRUNCATED;
    span_t payload = has_type ? frame->payload : span_slice(frame->payload, 0, frame->type);
    span_t whole = span_wrap(payload, HEADER_SIZE + (has_type ? SNAP_SIZE : 0), SIZE_MAX,
                             (buffer_t){self->frame, sizeof self->frame});
    if (span_failed(whole))
        return TRANSLATOR_OVERSIZED;
    write_header(self, frame);
    if (has_type) {
        memcpy(self->frame + HEADER_SIZE, snap_prefix(frame->type), SNAP_PREFIX_SIZE);
        wire_put16(self->frame + HEADER_SIZE + SNAP_PREFIX_SIZE, frame->type);
    }
    self->heard = true;
    self->guest = frame->source;
    translator_to_link(base, whole);
    return TRANSLATOR_OK;
}

static mac_t read_mac(cursor_t *in) {
    mac_t mac;
    cursor_copy(in, mac.bytes, MAC_SIZE);
    return mac;
}

/* Reads what follows the frame control field of a data frame. */
static void read_header(const wifi_t *self, cursor_t *in, header_t *header) {
    bool to_ds = header->control & TO_DS;
    bool from_ds = header->control & FROM_DS;
    cursor_little16(in); /* the duration */
    mac_t receiver = read_mac(in);
    mac_t transmitter = read_mac(in);
    mac_t third = read_mac(in);
    header->is_fragment = cursor_little16(in) & FRAGMENT_MASK || header->control & MORE_FRAGMENTS;
    header->destination = to_ds ? third : receiver;
    if (to_ds && from_ds) { /* between access points, and so of no one network */
        header->source = read_mac(in);
        header->bssid = self->bssid;
    } else if (from_ds) {
        header->source = third;
        header->bssid = transmitter;
    } else {
        header->source = transmitter;
        header->bssid = to_ds ? receiver : third;
    }
    if (header->control & SUBTYPE_QOS) {
        header->is_aggregate = cursor_little16(in) & QOS_AGGREGATE;
        cursor_take(in, header->control & HAS_HT_CONTROL ? HT_CONTROL_SIZE : 0);
    }
}

/* The Ethernet type that the body's SNAP header stands for, or 0. */
static uint16_t snap_type(span_t body) {
    if (body.size < SNAP_SIZE)
        return 0;
    uint16_t type = wire_get16(body.data + SNAP_PREFIX_SIZE);
    bool is_snap = memcmp(body.data, snap_prefix(type), SNAP_PREFIX_SIZE) == 0 ||
                   memcmp(body.data, SNAP_TUNNEL, SNAP_PREFIX_SIZE) == 0;
    return is_snap && type >= FIRST_TYPE ? type : 0;
}

/* The frame is not padded, so that it arrives as the other guest sent it. */
static translator_verdict_t deliver(wifi_t *self, mac_t destination, mac_t source, span_t body) {
    uint16_t type = snap_type(body);
    if (body.size > (type ? MAX_BODY_SIZE : FIRST_TYPE - 1))
        return TRANSLATOR_OVERSIZED;
    /* An access point repeats a station's broadcasts to all, the sender included. */
    if (self->role == WIFI_STATION && self->heard && mac_is_group(destination) &&
        mac_equal(source, self->guest))
        return TRANSLATOR_DUPLICATE;
    ethernet_t frame = {destination, source, type ? type : (uint16_t)body.size,
                        span_slice(body, type ? SNAP_SIZE : 0, body.size)};
    span_t whole = ethernet_build(&frame, (buffer_t){self->frame, sizeof self->frame});
    whole.size = ETHERNET_HEADER_SIZE + frame.payload.size;
    translator_to_guest(&self->base, whole);
    return TRANSLATOR_OK;
}

/* An A-MSDU. Gives the first fault among its subframes. */
static translator_verdict_t deliver_aggregate(wifi_t *self, cursor_t *in) {
    translator_verdict_t first_fault = TRANSLATOR_OK;
    do {
        mac_t destination = read_mac(in);
        mac_t source = read_mac(in);
        span_t body = cursor_take(in, cursor_big16(in));
        if (in->overrun)
            return TRANSLATOR_TRUNCATED;
        translator_verdict_t verdict = deliver(self, destination, source, body);
        if (first_fault == TRANSLATOR_OK)
            first_fault = verdict;
        cursor_take(in, -(ETHERNET_HEADER_SIZE + body.size) % SUBFRAME_ALIGNMENT);
    } while (in->rest.size > 0);
    return first_fault;
}

static translator_verdict_t from_link(translator_t *base, span_t bytes) {
    wifi_t *self = (wifi_t *)base;
    cursor_t in = {.rest = bytes};
    header_t header = {.control = cursor_little16(&in)};
    if (in.overrun)
        return TRANSLATOR_TRUNCATED;
    if (header.control & VERSION_MASK)
        return TRANSLATOR_MALFORMED;
    if ((header.control & TYPE_MASK) != TYPE_DATA)
        return TRANSLATOR_UNSUPPORTED;
    read_header(self, &in, &header);
    if (in.overrun)
        return TRANSLATOR_TRUNCATED;
    if (!self->any_network && !mac_equal(header.bssid, self->bssid))
        return TRANSLATOR_FOREIGN;
    if (header.is_fragment || header.control & (SUBTYPE_NO_DATA | PROTECTED))
        return TRANSLATOR_UNSUPPORTED;
    if (header.is_aggregate)
        return deliver_aggregate(self, &in);
    return deliver(self, header.destination, header.source, in.rest);
}

translator_t *translator_new_wifi(const wifi_options_t *options, translator_sink_t sink) {
    static const translator_kind_t KIND = {from_guest, from_link, NULL, NULL};
    wifi_t *self = translator_allocate(sizeof *self, &KIND, sink);
    self->role = options ? options->role : WIFI_AD_HOC;
    self->any_network = !options || mac_equal(options->bssid, (mac_t){{0}});
    self->bssid = self->any_network ? DEFAULT_BSSID : options->bssid;
    return &self->base;
}
