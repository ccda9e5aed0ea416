/* Owns the guest's clock, and stops the processor between two instructions to take a step.
 *
 * The clock is the time of the instructions run plus the time slept. QEMU's own way of skipping
 * idle time is out of use: it jumps to whichever timer is next, ours included, and may do so
 * between a device setting its timer and raising its interrupt.
 *
 * A step runs in the processor's thread, under QEMU's global lock. It comes at the time asked for,
 * when the processor falls asleep, and straight after any instruction that leaves work for later
 * (a bottom half, a reset). It also comes at other moments, which depend on the host. So a step
 * with nothing due must change nothing that the guest can see. */
#ifndef ORRERY_QEMU_PACER_H
#define ORRERY_QEMU_PACER_H

#include <stdbool.h>
#include <stdint.h>

/* Takes over the clock. The first step comes before the first instruction. */
void pacer_start(void (*step)(void *context), void *context);

/* Asks for a step at the first instruction boundary at or after this time; 0 for at once. */
void pacer_step_at(int64_t time_ns);

/* The guest's time. In a device access, that of the end of the instruction. */
int64_t pacer_now_ns(void);

/* How much of that the guest has slept. */
int64_t pacer_slept_ns(void);

/* In a step: runs the device timers that are due, then the bottom halves, until none is left. */
void pacer_settle(void);

/* In a step: whether every core waits for an interrupt. */
bool pacer_asleep(void);

/* In a step: when the next device timer is due, or ORR_NEVER. */
int64_t pacer_next_timer_ns(void);

/* In a step, while asleep: moves the clock on to a time no later than the next timer. */
void pacer_sleep_until(int64_t time_ns);

#endif
