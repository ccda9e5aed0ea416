#include "address_table.h"

#include "kit/frames/span.h"

#include <glib.h>

typedef struct {
    mac_t address;
    size_t port;
    int64_t expiry_ns;
    GList link; /* its place in by_age */
} entry_t;

struct address_table {
    size_t capacity;
    int64_t ageing_ns;
    GHashTable *by_address; /* owns the entries */
    GQueue by_age;          /* the next to expire is at the head */
};

static guint hash_address(const void *key) {
    const mac_t *address = key;
    const guint golden_ratio = 0x9e3779b9; /* spreads the first two bytes over the word */
    return wire_get16(address->bytes) * golden_ratio + wire_get32(address->bytes + 2);
}

static gboolean addresses_equal(const void *a, const void *b) {
    return mac_equal(*(const mac_t *)a, *(const mac_t *)b);
}

address_table_t *address_table_new(size_t capacity, int64_t ageing_ns) {
    address_table_t *self = g_new0(address_table_t, 1);
    self->capacity = capacity;
    self->ageing_ns = ageing_ns;
    self->by_address = g_hash_table_new_full(hash_address, addresses_equal, NULL, g_free);
    return self;
}

void address_table_destroy(address_table_t **self) {
    if (!*self)
        return;
    g_hash_table_unref((*self)->by_address);
    g_clear_pointer(self, g_free);
}

static entry_t *find_live(address_table_t *self, mac_t address, int64_t now_ns) {
    entry_t *oldest;
    while ((oldest = g_queue_peek_head(&self->by_age)) && oldest->expiry_ns <= now_ns) {
        g_queue_unlink(&self->by_age, &oldest->link);
        g_hash_table_remove(self->by_address, &oldest->address);
    }
    return g_hash_table_lookup(self->by_address, &address);
}

bool address_table_learn(address_table_t *self, mac_t address, size_t port, int64_t now_ns) {
    entry_t *entry = find_live(self, address, now_ns);
    if (entry) {
        g_queue_unlink(&self->by_age, &entry->link);
    } else if (self->by_age.length < self->capacity) {
        entry = g_new(entry_t, 1);
        *entry = (entry_t){.address = address, .link.data = entry};
        g_hash_table_insert(self->by_address, &entry->address, entry);
    } else {
        return false;
    }
    entry->port = port;
    entry->expiry_ns = orr_time_add(now_ns, self->ageing_ns);
    g_queue_push_tail_link(&self->by_age, &entry->link);
    return true;
}

bool address_table_find(address_table_t *self, mac_t address, int64_t now_ns, size_t *port) {
    const entry_t *entry = find_live(self, address, now_ns);
    if (entry)
        *port = entry->port;
    return entry != NULL;
}
