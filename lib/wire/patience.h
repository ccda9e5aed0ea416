/* How long to stay awake for a word of shared memory to change, before sleeping on it.
 *
 * Waking a sleeper on an idle core costs tens of microseconds, far more than a request does. So a
 * waiter first spins, if the other side is on another core, and then yields its core a few times.
 * Two things make that a loss, and each is learnt as the run goes:
 *
 * - A waiter whose waits are long only gets in the way of those with work, so after a few that
 *   outlast its patience, it mostly sleeps at once.
 * - A yield to a process that keeps the core for its whole time slice costs milliseconds, while a
 *   sleeper would be woken ahead of it. When yields lose most of the time, all sleep at once. */
#ifndef ORRERY_WIRE_PATIENCE_H
#define ORRERY_WIRE_PATIENCE_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* What the waiters of one lane have learnt about the host. It lives in their shared memory, starts
 * zeroed, and is only a hint, so updates may race. Times are on the host's clock. */
typedef struct {
    _Atomic int64_t crowded_until_ns;
    _Atomic int64_t penalty_ns;      /* how long the last crowded spell was */
    _Atomic int64_t window_start_ns; /* since when lost_ns counts */
    _Atomic int64_t lost_ns;
    _Atomic int64_t lost_until_ns; /* the end of the last loss, so that overlaps count once */
} crowding_t;

/* One waiter. Set the first two, and zero the rest. */
typedef struct {
    crowding_t *crowding;
    int64_t limit_ns; /* of one wait */
    unsigned doubt;   /* rises with each wait that outlasts the limit, and falls with the others */
    unsigned skips;   /* waits to go before it stays awake again */
} patience_t;

/* Returns true once *word is not `unchanged`, or false if the caller should sleep instead.
 * `may_spin` says that whoever will change it is running on another core. */
bool patience_wait(patience_t *self, atomic_uint *word, unsigned unchanged, bool may_spin);

#endif
