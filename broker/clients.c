#include "clients.h"

#include "base/clock.h"

#include <string.h>

struct clients {
    void *socket;
    GHashTable *by_peer; /* a set of client_t, whose first member is its peer */
};

static guint hash_peer(const void *key) {
    const peer_t *peer = key;
    guint hash = 0;
    for (size_t i = 0; i < peer->size; i++)
        hash = hash * 257 + peer->bytes[i];
    return hash;
}

static gboolean same_peer(const void *first, const void *second) {
    const peer_t *a = first;
    const peer_t *b = second;
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

clients_t *clients_new(void *socket) {
    clients_t *self = g_new0(clients_t, 1);
    self->socket = socket;
    self->by_peer = g_hash_table_new_full(hash_peer, same_peer, g_free, NULL);
    return self;
}

void clients_destroy(clients_t **self) {
    if (*self)
        g_hash_table_unref((*self)->by_peer);
    g_clear_pointer(self, g_free);
}

client_t *clients_find(const clients_t *self, const peer_t *peer) {
    return g_hash_table_lookup(self->by_peer, peer);
}

client_t *clients_add(clients_t *self, const peer_t *peer, Orrery__Hello__Role role) {
    client_t *client = g_new0(client_t, 1);
    *client = (client_t){.peer = *peer, .socket = self->socket, .role = role};
    g_hash_table_add(self->by_peer, client);
    return client;
}

void clients_remove(clients_t *self, client_t *client) {
    g_hash_table_remove(self->by_peer, client);
}

void client_send(client_t *self, const Orrery__FromBroker *message) {
    if (self && !socket_send(self->socket, &self->peer, &message->base))
        self->unreachable = true;
}

void client_send_heartbeat(client_t *self) {
    Orrery__Heartbeat heartbeat = ORRERY__HEARTBEAT__INIT;
    client_send(self, FROM_BROKER(HEARTBEAT, heartbeat, &heartbeat));
}

GPtrArray *clients_probe(clients_t *self) {
    GPtrArray *lost = g_ptr_array_new();
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, self->by_peer);
    for (void *key = NULL; g_hash_table_iter_next(&iterator, &key, NULL);) {
        client_t *client = key;
        client_send_heartbeat(client);
        if (client->unreachable)
            g_ptr_array_add(lost, client);
    }
    return lost;
}

int64_t client_silence_ns(client_t *self) {
    if (!self->asked_ns) {
        self->asked_ns = clock_now_ns();
        client_send_heartbeat(self);
    }
    return clock_now_ns() - self->asked_ns;
}
