#include "wire/patience.h"

#include "base/clock.h"

#include <sched.h>

/* Tuned with `./dev bench sync pinned load guest`. */
#define SPIN_NS (2 * NS_PER_US)         /* about what the time-keeper needs for a request */
#define SLOW_YIELD_NS (500 * NS_PER_US) /* less than any time slice */
#define WINDOW_NS (12 * NS_PER_MS)
#define FIRST_PENALTY_NS (50 * NS_PER_MS)
#define MAX_PENALTY_NS (1600 * NS_PER_MS)

/* A miss outweighs several successes, and each doubles the waits that are skipped, up to 32. */
enum { DOUBT_PER_MISS = 3, MAX_DOUBT = 6 * DOUBT_PER_MISS };

static void note_loss(crowding_t *self, int64_t from_ns, int64_t to_ns) {
    if (from_ns < self->crowded_until_ns)
        return;
    if (from_ns - self->lost_until_ns > WINDOW_NS / 2) {
        self->window_start_ns = from_ns;
        self->lost_ns = 0;
    }
    int64_t counted_ns = atomic_exchange(&self->lost_until_ns, to_ns);
    self->lost_ns += MAX(to_ns - MAX(from_ns, counted_ns), 0);
    int64_t window_ns = to_ns - self->window_start_ns;
    if (window_ns < WINDOW_NS)
        return;
    if (self->lost_ns > window_ns / 2) {
        bool is_relapse = self->window_start_ns - self->crowded_until_ns < 4 * WINDOW_NS;
        self->penalty_ns =
            is_relapse ? MIN(4 * self->penalty_ns, MAX_PENALTY_NS) : FIRST_PENALTY_NS;
        self->crowded_until_ns = to_ns + self->penalty_ns;
    }
    self->window_start_ns = to_ns;
    self->lost_ns = 0;
}

static bool has_changed(atomic_uint *word, unsigned unchanged) {
    return atomic_load_explicit(word, memory_order_acquire) != unchanged;
}

static bool stay_awake(patience_t *self, atomic_uint *word, unsigned unchanged, int64_t spin_ns) {
    int64_t start_ns = clock_now_ns();
    for (int64_t now_ns = start_ns; !has_changed(word, unchanged);) {
        int64_t before_ns = now_ns;
        if (now_ns - start_ns >= spin_ns) {
            if (now_ns - start_ns > self->limit_ns || now_ns < self->crowding->crowded_until_ns)
                return false;
            sched_yield();
        }
        now_ns = clock_now_ns();
        if (now_ns - before_ns > SLOW_YIELD_NS)
            note_loss(self->crowding, before_ns, now_ns);
    }
    return true;
}

bool patience_wait(patience_t *self, atomic_uint *word, unsigned unchanged, bool may_spin) {
    if (self->skips > 0) {
        self->skips--;
        return false;
    }
    if (stay_awake(self, word, unchanged, may_spin && self->doubt == 0 ? SPIN_NS : 0)) {
        self->doubt -= self->doubt > 0;
        return true;
    }
    self->doubt = MIN(self->doubt + DOUBT_PER_MISS, MAX_DOUBT);
    self->skips = (1U << self->doubt / DOUBT_PER_MISS) / 2;
    return false;
}
