#include "main_loop.h"

#include "internals.h"
#include "pacer.h"

#include <glib.h>
#include <signal.h>

enum { TURN_PERIOD_US = 10000, DEBUGGER_CHECK_US = 20000 };

/* The flags and times are guarded by QEMU's global lock. */
static struct {
    GAsyncQueue *turns;
    bool serves_host;
    bool started;
    bool parked;
    int64_t next_turn_us;
} loop;

/* At a debugger's breakpoint the processor's thread stops with no step that could give a turn. */
static bool stopped_by_debugger(void) {
    return !qemu.cpu_can_run(qemu.qemu_get_cpu(0)) && !qemu.qemu_reset_requested_get();
}

static void park(void) {
    qemu.resume_all_vcpus();
    pacer_step_at(0);
    loop.next_turn_us = g_get_monotonic_time() + TURN_PERIOD_US;
    loop.parked = true;
    while (loop.parked) {
        qemu.qemu_mutex_unlock_iothread();
        if (loop.serves_host)
            g_async_queue_timeout_pop(loop.turns, DEBUGGER_CHECK_US);
        else
            g_async_queue_pop(loop.turns);
        qemu.qemu_mutex_lock_iothread_impl(__FILE__, __LINE__);
        if (stopped_by_debugger())
            loop.parked = false;
    }
}

/* QEMU's handlers leave a note for the main loop, which might not read it for long. */
static void die_of_signals(void) {
    signal(SIGHUP, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
}

static void on_poll(qemu_notifier_t *notifier, void *data) {
    (void)notifier;
    qemu_poll_t *poll = data;
    if (!loop.started)
        die_of_signals();
    loop.started = true;
    if (poll->stage != QEMU_BEFORE_POLL || !qemu.runstate_is_running())
        return;
    park();
    poll->timeout_ms = 0;
}

void main_loop_tame(bool serves_host) {
    static qemu_notifier_t notifier = {.notify = on_poll};
    loop.turns = g_async_queue_new();
    loop.serves_host = serves_host;
    qemu.main_loop_poll_add_notifier(&notifier);
}

/* After pacer_settle, a timer that is still due is one that only the main loop runs. */
static bool needs_turn(void) {
    return qemu.qemu_reset_requested_get() || !qemu.cpu_can_run(qemu.qemu_get_cpu(0)) ||
           qemu.qemu_clock_deadline_ns_all(QEMU_CLOCK_VIRTUAL, QEMU_ALL_TIMERS) == 0 ||
           qemu.qemu_clock_deadline_ns_all(QEMU_CLOCK_REALTIME, QEMU_ALL_TIMERS) == 0 ||
           (loop.serves_host && g_get_monotonic_time() >= loop.next_turn_us);
}

bool main_loop_yield(void) {
    if (loop.parked && !needs_turn())
        return false;
    qemu.cpu_stop_current();
    pacer_step_at(pacer_now_ns() + 1); /* which stops any other core too */
    if (loop.parked)
        g_async_queue_push(loop.turns, &loop);
    loop.parked = false;
    return true;
}
