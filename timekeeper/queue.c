#include "queue.h"

#include <glib.h>
#include <orrery.h>

typedef struct {
    moment_t key;
    uint32_t federate;
} entry_t;

/* A binary heap from index 1, so that a position of 0 can mean absent. */
struct queue {
    entry_t *entries;
    uint32_t *positions;
    uint32_t size;
};

queue_t *queue_new(uint32_t capacity) {
    queue_t *self = g_new0(queue_t, 1);
    self->entries = g_new0(entry_t, (size_t)capacity + 1);
    self->positions = g_new0(uint32_t, capacity);
    return self;
}

void queue_destroy(queue_t **self) {
    if (!*self)
        return;
    g_free((*self)->entries);
    g_free((*self)->positions);
    g_clear_pointer(self, g_free);
}

static void put(queue_t *self, uint32_t position, entry_t entry) {
    self->entries[position] = entry;
    self->positions[entry.federate] = position;
}

/* Puts the entry where it belongs, starting from a position that is free. */
static void settle(queue_t *self, uint32_t position, entry_t entry) {
    for (; position > 1 && moment_before(entry.key, self->entries[position / 2].key); position /= 2)
        put(self, position, self->entries[position / 2]);
    for (uint32_t child = 2 * position; child <= self->size; position = child, child *= 2) {
        if (child < self->size)
            child += moment_before(self->entries[child + 1].key, self->entries[child].key);
        if (!moment_before(self->entries[child].key, entry.key))
            break;
        put(self, position, self->entries[child]);
    }
    put(self, position, entry);
}

void queue_set(queue_t *self, uint32_t federate, moment_t key) {
    uint32_t position = self->positions[federate];
    settle(self, position ? position : ++self->size, (entry_t){key, federate});
}

void queue_remove(queue_t *self, uint32_t federate) {
    uint32_t position = self->positions[federate];
    if (!position)
        return;
    self->positions[federate] = 0;
    entry_t last = self->entries[self->size--];
    if (position <= self->size)
        settle(self, position, last);
}

moment_t queue_first_key(const queue_t *self) {
    return self->size ? self->entries[1].key : (moment_t){ORR_NEVER, 0};
}

uint32_t queue_first(const queue_t *self) {
    return self->entries[1].federate;
}
