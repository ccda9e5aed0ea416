#include "wire/lane_host.h"

#include "wire/buffer.h"
#include "wire/lane_layout.h"

#include <fcntl.h>
#include <glib.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>

/* Long enough to outlast a typical slice of an emulator. */
enum { PATIENCE_NS = 500000 };

/* A message that is crossing in pieces. */
typedef struct {
    buffer_t bytes;
    size_t sent; /* above zero while it is a reply */
} transfer_t;

struct lane_host {
    Orrery__Lane address;
    int memory;
    int doorbell[2];
    lane_header_t *header;
    size_t mapped_bytes;
    uint32_t slot_count; /* copies, as guests can write to the header */
    uint32_t slot_bytes;
    transfer_t *transfers;
    uint32_t *taken; /* from the ready stack, the oldest last */
    uint32_t taken_count;
    uint32_t *sleepers; /* guests that have their slot, and are yet to be woken */
    uint32_t sleeper_count;
    buffer_t long_request;
    patience_t patience;
};

static bool make_memory(lane_host_t *self) {
    self->memory = memfd_create(self->address.name, MFD_CLOEXEC);
    if (self->memory < 0 || ftruncate(self->memory, (off_t)self->mapped_bytes) != 0)
        return false;
    void *memory =
        mmap(NULL, self->mapped_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, self->memory, 0);
    self->header = memory == MAP_FAILED ? NULL : memory;
    return self->header != NULL;
}

lane_host_t *lane_host_new(uint32_t slot_count, uint32_t slot_bytes) {
    lane_host_t *self = g_new0(lane_host_t, 1);
    g_autofree char *unique = g_uuid_string_random();
    orrery__lane__init(&self->address);
    self->address.name = g_strconcat("orrery-lane-", unique, NULL);
    self->doorbell[0] = self->doorbell[1] = -1;
    self->slot_count = slot_count;
    /* An odd number of cache lines, so that the slots' first lines spread over the cache. */
    self->slot_bytes = (slot_bytes / LANE_CACHE_LINE | 1) * LANE_CACHE_LINE;
    self->mapped_bytes = sizeof(lane_header_t) + (size_t)slot_count * self->slot_bytes;
    self->transfers = g_new0(transfer_t, slot_count);
    self->taken = g_new(uint32_t, slot_count);
    self->sleepers = g_new(uint32_t, slot_count);
    if (!make_memory(self) || pipe2(self->doorbell, O_CLOEXEC | O_NONBLOCK) != 0) {
        lane_host_destroy(&self);
        return NULL;
    }
    self->patience = (patience_t){.crowding = &self->header->crowding, .limit_ns = PATIENCE_NS};
    self->header->layout = LANE_LAYOUT;
    self->header->slot_count = slot_count;
    self->header->slot_bytes = self->slot_bytes;
    self->address.pid = (uint32_t)getpid();
    self->address.memory_fd = (uint32_t)self->memory;
    self->address.doorbell_fd = (uint32_t)self->doorbell[1];
    return self;
}

void lane_host_destroy(lane_host_t **self) {
    lane_host_t *host = g_steal_pointer(self);
    if (!host)
        return;
    if (host->header)
        munmap(host->header, host->mapped_bytes);
    int fds[] = {host->memory, host->doorbell[0], host->doorbell[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(fds); i++)
        if (fds[i] >= 0)
            close(fds[i]);
    for (uint32_t i = 0; i < host->slot_count; i++)
        buffer_release(&host->transfers[i].bytes);
    buffer_release(&host->long_request);
    g_free(host->transfers);
    g_free(host->taken);
    g_free(host->sleepers);
    g_free(host->address.name);
    g_free(host);
}

Orrery__Lane *lane_host_address(lane_host_t *self) {
    return &self->address;
}

static lane_slot_t *slot_at(const lane_host_t *self, uint32_t index) {
    return lane_slot(self->header, self->slot_bytes, index);
}

static size_t capacity(const lane_host_t *self) {
    return self->slot_bytes - sizeof(lane_slot_t);
}

static bool take_ready(lane_host_t *self) {
    if (!atomic_load_explicit(&self->header->ready, memory_order_relaxed))
        return false;
    uint32_t top = atomic_exchange(&self->header->ready, 0);
    for (; top > 0 && top <= self->slot_count && self->taken_count < self->slot_count;
         top = slot_at(self, top - 1)->below)
        self->taken[self->taken_count++] = top - 1;
    return self->taken_count > 0;
}

void lane_host_flush(lane_host_t *self) {
    for (uint32_t i = 0; i < self->sleeper_count; i++)
        lane_wake_guest(slot_at(self, self->sleepers[i]));
    self->sleeper_count = 0;
}

static void hand_back(lane_host_t *self, uint32_t index) {
    if (self->sleeper_count == self->slot_count)
        lane_host_flush(self);
    if (lane_hand_to_guest(slot_at(self, index)))
        self->sleepers[self->sleeper_count++] = index;
}

/* Hands the guest as much as fits, and returns how much that was. */
static size_t send_piece(lane_host_t *self, uint32_t index, const void *data, size_t size) {
    lane_slot_t *slot = slot_at(self, index);
    size_t piece = MIN(size, capacity(self));
    memcpy(slot->data, data, piece);
    slot->size = (uint32_t)piece;
    slot->more = piece < size;
    hand_back(self, index);
    return piece;
}

static void continue_reply(lane_host_t *self, uint32_t index) {
    transfer_t *reply = &self->transfers[index];
    reply->sent +=
        send_piece(self, index, reply->bytes.data + reply->sent, reply->bytes.size - reply->sent);
    if (reply->sent == reply->bytes.size) {
        buffer_release(&reply->bytes);
        reply->sent = 0;
    }
}

const void *lane_host_receive(lane_host_t *self, uint32_t *index, size_t *size) {
    while (self->taken_count > 0 || take_ready(self)) {
        *index = self->taken[--self->taken_count];
        lane_slot_t *slot = slot_at(self, *index);
        transfer_t *transfer = &self->transfers[*index];
        *size = MIN(slot->size, capacity(self));
        if (!slot->more && transfer->bytes.size == 0)
            return slot->data;
        if (transfer->sent > 0) {
            continue_reply(self, *index);
            continue;
        }
        buffer_add(&transfer->bytes, slot->data, *size);
        if (slot->more) {
            hand_back(self, *index);
            continue;
        }
        buffer_release(&self->long_request);
        self->long_request = transfer->bytes;
        transfer->bytes = (buffer_t){0};
        *size = self->long_request.size;
        return self->long_request.data;
    }
    return NULL;
}

void lane_host_reply(lane_host_t *self, uint32_t index, const void *data, size_t size) {
    if (size <= capacity(self)) {
        send_piece(self, index, data, size);
        return;
    }
    buffer_add(&self->transfers[index].bytes, data, size);
    continue_reply(self, index);
}

bool lane_host_await(lane_host_t *self) {
    atomic_store_explicit(&self->header->host_core, sched_getcpu(), memory_order_relaxed);
    return patience_wait(&self->patience, &self->header->ready, 0, false);
}

int lane_host_sleep(lane_host_t *self) {
    atomic_store(&self->header->host_asleep, 1);
    return atomic_load(&self->header->ready) ? -1 : self->doorbell[0];
}

void lane_host_wake(lane_host_t *self, bool rang) {
    atomic_store(&self->header->host_asleep, 0);
    if (rang) {
        char rings[64];
        ssize_t size G_GNUC_UNUSED = read(self->doorbell[0], rings, sizeof rings);
    }
}
