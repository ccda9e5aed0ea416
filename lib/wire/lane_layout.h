/* The shared memory between the time-keeper (the host) and federates on its machine (guests).
 *
 * It is an anonymous memory file, which guests open through /proc, so no name outlives the run.
 * Requests and grants alternate, so each guest has one slot, which the two sides hold in turn.
 * A message larger than the slot goes in pieces: the sender sets `more`, and the other side hands
 * the slot back empty for the next piece.
 *
 * A guest that has filled its slot pushes it on the `ready` stack, and writes to the doorbell pipe
 * if the host is asleep. It then waits on `turn`, a futex. Both sides announce sleep before they
 * look for work a last time, so a system call wakes only those who need it.
 */
#ifndef ORRERY_WIRE_LANE_LAYOUT_H
#define ORRERY_WIRE_LANE_LAYOUT_H

#include "wire/patience.h"

#include <assert.h>
#include <linux/futex.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { LANE_LAYOUT = 1, LANE_CACHE_LINE = 64 };

typedef enum { TURN_GUEST, TURN_HOST, TURN_HOST_GUEST_ASLEEP } lane_turn_t;

typedef struct {
    uint32_t layout;
    uint32_t slot_count;
    uint32_t slot_bytes;                        /* from one slot to the next */
    alignas(LANE_CACHE_LINE) atomic_uint ready; /* the top slot's index + 1, or 0 */
    atomic_uint host_asleep;
    atomic_int host_core; /* where the host last waited awake */
    alignas(LANE_CACHE_LINE) crowding_t crowding;
} lane_header_t;

typedef struct {
    atomic_uint turn;
    uint32_t below; /* on the ready stack: the next slot's index + 1, or 0 */
    uint32_t size;
    uint32_t more;
    uint8_t data[];
} lane_slot_t;

static_assert(sizeof(lane_header_t) == 192, "the layout is shared between programs");
static_assert(sizeof(lane_slot_t) == 16, "the layout is shared between programs");

static inline lane_slot_t *lane_slot(lane_header_t *header, size_t slot_bytes, size_t index) {
    return (lane_slot_t *)((char *)(header + 1) + index * slot_bytes);
}

/* Gives the slot to its guest. Returns whether the guest sleeps, and so needs lane_wake_guest. */
static inline bool lane_hand_to_guest(lane_slot_t *slot) {
    return atomic_exchange(&slot->turn, TURN_GUEST) == TURN_HOST_GUEST_ASLEEP;
}

static inline void lane_wake_guest(lane_slot_t *slot) {
    syscall(SYS_futex, &slot->turn, FUTEX_WAKE, 1, NULL, NULL, 0);
}

#endif
