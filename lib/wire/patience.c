#include "wire/patience.h"

#include "base/clock.h"

#include <sched.h>

bool patience_wait(patience_t *self, atomic_uint *word, unsigned unchanged) {
    (void)self;
    for (int i = 0; i < 50; i++) {
        if (atomic_load_explicit(word, memory_order_acquire) != unchanged)
            return true;
        sched_yield();
    }
    return false;
}
