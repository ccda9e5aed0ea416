#include "kit/translate/lowpan/reassembly.h"

#include <glib.h>

enum { MAX_UNITS = LOWPAN_MAX_PACKET_SIZE / FRAGMENT_UNIT + 1 };

/* In the order in which buffers are taken for a new packet. One that is WHOLE is kept to know its
 * fragments again: a radio repeats a frame if the acknowledgement is lost. */
typedef enum { FREE, WHOLE, PARTIAL } state_t;

typedef struct {
    state_t state;
    fragment_key_t key;
    int64_t deadline_ns;
    uint64_t serial; /* orders the packets that began at one instant, too */
    size_t received_bytes;
    uint16_t ends[MAX_UNITS]; /* for each unit, where the fragment that covers it ends; or 0 */
    expanded_t packet;
} slot_t;

struct reassembly {
    int64_t timeout_ns;
    uint64_t *dropped;
    uint64_t begun;
    size_t count;
    slot_t slots[];
};

reassembly_t *reassembly_new(size_t buffers, int64_t timeout_ns,
                             uint64_t dropped[TRANSLATOR_VERDICTS]) {
    reassembly_t *self = g_malloc0(sizeof *self + buffers * sizeof(slot_t));
    self->timeout_ns = timeout_ns;
    self->dropped = dropped;
    self->count = buffers;
    return self;
}

void reassembly_destroy(reassembly_t **self) {
    g_clear_pointer(self, g_free);
}

static void give_up(reassembly_t *self, slot_t *slot, translator_verdict_t cause) {
    if (slot->state == PARTIAL)
        self->dropped[cause]++;
    slot->state = FREE;
}

static void expire(reassembly_t *self, int64_t now_ns) {
    for (size_t i = 0; i < self->count; i++)
        if (self->slots[i].deadline_ns <= now_ns)
            give_up(self, &self->slots[i], TRANSLATOR_TIMED_OUT);
}

static slot_t *find(reassembly_t *self, const fragment_key_t *key) {
    for (slot_t *slot = self->slots; slot < self->slots + self->count; slot++)
        if (slot->state != FREE && slot->key.tag == key->tag &&
            slot->key.packet_size == key->packet_size &&
            wpan_address_equal(slot->key.source, key->source) &&
            wpan_address_equal(slot->key.destination, key->destination))
            return slot;
    return NULL;
}

static slot_t *begin(reassembly_t *self, const fragment_key_t *key, int64_t now_ns) {
    slot_t *chosen = self->slots;
    for (slot_t *slot = self->slots; slot < self->slots + self->count; slot++)
        if (slot->state < chosen->state ||
            (slot->state == chosen->state && slot->serial < chosen->serial))
            chosen = slot;
    give_up(self, chosen, TRANSLATOR_EVICTED);
    *chosen = (slot_t){.state = PARTIAL,
                       .key = *key,
                       .deadline_ns = orr_time_add(now_ns, self->timeout_ns),
                       .serial = self->begun++,
                       .packet.size = key->packet_size};
    return chosen;
}

static size_t end_of(const fragment_t *fragment) {
    return fragment->offset + fragment->bytes.size;
}

static bool is_sound(const fragment_t *fragment) {
    size_t end = end_of(fragment);
    size_t size = fragment->key.packet_size;
    return fragment->bytes.size > 0 && (end == size || (end < size && end % FRAGMENT_UNIT == 0));
}

static bool repeats(const slot_t *slot, const fragment_t *fragment) {
    size_t unit = fragment->offset / FRAGMENT_UNIT;
    size_t end = end_of(fragment);
    if (slot->state == PARTIAL)
        return slot->ends[unit] == end && (unit == 0 || slot->ends[unit - 1] != end);
    /* A sender may use a tag again, which its first fragment or other contents show. */
    return unit > 0 && memcmp(slot->packet.bytes + fragment->offset, fragment->bytes.data,
                              fragment->bytes.size) == 0;
}

static bool overlaps(const slot_t *slot, const fragment_t *fragment) {
    for (size_t at = fragment->offset; at < end_of(fragment); at += FRAGMENT_UNIT)
        if (slot->ends[at / FRAGMENT_UNIT] > 0)
            return true;
    return false;
}

static void store(slot_t *slot, const fragment_t *fragment) {
    for (size_t at = fragment->offset; at < end_of(fragment); at += FRAGMENT_UNIT)
        slot->ends[at / FRAGMENT_UNIT] = (uint16_t)end_of(fragment);
    memcpy(slot->packet.bytes + fragment->offset, fragment->bytes.data, fragment->bytes.size);
    slot->received_bytes += fragment->bytes.size;
    if (fragment->offset == 0)
        slot->packet.checksum = fragment->checksum;
    if (slot->received_bytes == slot->packet.size)
        slot->state = WHOLE;
}

translator_verdict_t reassembly_add(reassembly_t *self, int64_t now_ns, const fragment_t *fragment,
                                    expanded_t **whole) {
    *whole = NULL;
    if (!is_sound(fragment))
        return TRANSLATOR_MALFORMED;
    expire(self, now_ns);
    slot_t *slot = find(self, &fragment->key);
    if (slot && repeats(slot, fragment))
        return TRANSLATOR_DUPLICATE;
    if (slot && overlaps(slot, fragment)) {
        give_up(self, slot, TRANSLATOR_MALFORMED);
        slot = NULL;
    }
    if (!slot)
        slot = begin(self, &fragment->key, now_ns);
    store(slot, fragment);
    if (slot->state == WHOLE)
        *whole = &slot->packet;
    return TRANSLATOR_OK;
}

void reassembly_finish(reassembly_t *self, int64_t now_ns) {
    expire(self, now_ns);
    for (size_t i = 0; i < self->count; i++)
        give_up(self, &self->slots[i], TRANSLATOR_UNFINISHED);
}
