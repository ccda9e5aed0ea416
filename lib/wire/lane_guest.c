#include "wire/lane_guest.h"

#include "wire/buffer.h"
#include "wire/lane_layout.h"

#include <fcntl.h>
#include <glib.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* About as long as it takes the host and one other federate to have their turns. */
enum { PATIENCE_NS = 50000 };

struct lane_guest {
    lane_header_t *header;
    size_t mapped_bytes;
    lane_slot_t *slot;
    size_t capacity;
    uint32_t index;
    int doorbell;
    atomic_bool interrupted;
    patience_t patience;
    buffer_t long_reply;
};

/* Opens a descriptor of the host's, if what it refers to starts with `expected`. */
static int open_from_host(uint32_t pid, uint32_t fd, const char *expected) {
    g_autofree char *path = g_strdup_printf("/proc/%u/fd/%u", pid, fd);
    g_autofree char *target = g_file_read_link(path, NULL);
    if (!target || !g_str_has_prefix(target, expected))
        return -1;
    return open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK);
}

static bool map_memory(lane_guest_t *self, const Orrery__Lane *lane) {
    g_autofree char *name = g_strdup_printf("/memfd:%s ", lane->name);
    int fd = open_from_host(lane->pid, lane->memory_fd, name);
    if (fd < 0)
        return false;
    struct stat file;
    void *memory = MAP_FAILED;
    if (fstat(fd, &file) == 0)
        memory = mmap(NULL, (size_t)file.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
    if (memory == MAP_FAILED)
        return false;
    self->header = memory;
    self->mapped_bytes = (size_t)file.st_size;
    return self->header->layout == LANE_LAYOUT && self->index < self->header->slot_count;
}

lane_guest_t *lane_guest_open(const Orrery__Lane *lane, uint32_t index) {
    lane_guest_t *self = g_new0(lane_guest_t, 1);
    self->index = index;
    self->doorbell =
        map_memory(self, lane) ? open_from_host(lane->pid, lane->doorbell_fd, "pipe:") : -1;
    if (self->doorbell < 0) {
        lane_guest_destroy(&self);
        return NULL;
    }
    self->slot = lane_slot(self->header, self->header->slot_bytes, index);
    self->patience = (patience_t){.crowding = &self->header->crowding, .limit_ns = PATIENCE_NS};
    self->capacity = self->header->slot_bytes - sizeof(lane_slot_t);
    return self;
}

void lane_guest_destroy(lane_guest_t **self) {
    lane_guest_t *guest = g_steal_pointer(self);
    if (!guest)
        return;
    if (guest->header)
        munmap(guest->header, guest->mapped_bytes);
    if (guest->doorbell >= 0)
        close(guest->doorbell);
    buffer_release(&guest->long_reply);
    g_free(guest);
}

static void hand_to_host(lane_guest_t *self) {
    lane_header_t *header = self->header;
    unsigned top = atomic_load_explicit(&header->ready, memory_order_relaxed);
    do
        self->slot->below = top;
    while (!atomic_compare_exchange_weak(&header->ready, &top, self->index + 1));
    if (atomic_load(&header->host_asleep) && atomic_exchange(&header->host_asleep, 0)) {
        /* This fails only if the pipe is full, and then the host is wakened anyway. */
        ssize_t written G_GNUC_UNUSED = write(self->doorbell, "", 1);
    }
}

static void wait_for_turn(lane_guest_t *self) {
    atomic_uint *turn = &self->slot->turn;
    bool host_is_elsewhere =
        atomic_load_explicit(&self->header->host_core, memory_order_relaxed) != sched_getcpu();
    if (patience_wait(&self->patience, turn, TURN_HOST, host_is_elsewhere))
        return;
    unsigned awake = TURN_HOST;
    atomic_compare_exchange_strong(turn, &awake, TURN_HOST_GUEST_ASLEEP);
    while (atomic_load(turn) == TURN_HOST_GUEST_ASLEEP)
        syscall(SYS_futex, turn, FUTEX_WAIT, TURN_HOST_GUEST_ASLEEP, NULL, NULL, 0);
}

/* Hands one piece to the host, and waits until the slot comes back. */
static bool trade(lane_guest_t *self, const void *data, size_t size, bool more) {
    memcpy(self->slot->data, data, size);
    self->slot->size = (uint32_t)size;
    self->slot->more = more;
    atomic_store(&self->slot->turn, TURN_HOST);
    if (atomic_load(&self->interrupted))
        return false;
    hand_to_host(self);
    wait_for_turn(self);
    return !atomic_load(&self->interrupted);
}

const void *lane_guest_exchange(lane_guest_t *self, const void *request, size_t request_size,
                                size_t *reply_size) {
    const uint8_t *rest = request;
    for (; request_size > self->capacity; rest += self->capacity, request_size -= self->capacity)
        if (!trade(self, rest, self->capacity, true))
            return NULL;
    if (!trade(self, rest, request_size, false))
        return NULL;
    if (!self->slot->more) {
        *reply_size = MIN(self->slot->size, self->capacity);
        return self->slot->data;
    }
    self->long_reply.size = 0;
    for (;;) {
        buffer_add(&self->long_reply, self->slot->data, MIN(self->slot->size, self->capacity));
        if (!self->slot->more)
            break;
        if (!trade(self, "", 0, false))
            return NULL;
    }
    *reply_size = self->long_reply.size;
    return self->long_reply.data;
}

void lane_guest_interrupt(lane_guest_t *self) {
    atomic_store(&self->interrupted, true);
    if (lane_hand_to_guest(self->slot))
        lane_wake_guest(self->slot);
}
