#include "pacer.h"

#include "instructions.h"
#include "internals.h"

#include <orrery.h>
#include <stdatomic.h>

/* QEMU's hooks take no context, and a process holds one machine. */
static struct {
    qemu_timer_t timer;
    void (*step)(void *context);
    void *context;
    void (*kick)(void *cpu);
    _Atomic int64_t slept_ns;
} pacer;

/* Setting a timer calls the hooks below, which set a timer. */
static _Thread_local bool in_control;
static _Thread_local bool asking_if_asleep;

int64_t pacer_slept_ns(void) {
    return atomic_load_explicit(&pacer.slept_ns, memory_order_relaxed);
}

int64_t pacer_now_ns(void) {
    return qemu.icount_to_ns(instructions_count()) + pacer_slept_ns();
}

void pacer_sleep_until(int64_t time_ns) {
    atomic_fetch_add_explicit(&pacer.slept_ns, time_ns - pacer_now_ns(), memory_order_relaxed);
}

void pacer_step_at(int64_t time_ns) {
    bool was_in_control = in_control;
    in_control = true;
    qemu.timer_mod_ns(&pacer.timer, time_ns);
    in_control = was_in_control;
}

void pacer_settle(void) {
    bool progress = true;
    while (progress) {
        progress = qemu.qemu_clock_run_timers(QEMU_CLOCK_VIRTUAL);
        progress |= qemu.aio_bh_poll(qemu.qemu_get_aio_context()) != 0;
    }
}

bool pacer_asleep(void) {
    asking_if_asleep = true;
    bool asleep = qemu.all_cpu_threads_idle();
    asking_if_asleep = false;
    return asleep;
}

int64_t pacer_next_timer_ns(void) {
    int64_t wait_ns = qemu.qemu_clock_deadline_ns_all(QEMU_CLOCK_VIRTUAL, QEMU_ALL_TIMERS);
    return wait_ns < 0 ? ORR_NEVER : orr_time_add(pacer_now_ns(), wait_ns);
}

static void request_step(void) {
    if (!in_control && qemu.qemu_in_vcpu_thread())
        pacer_step_at(0);
}

/* QEMU kicks the processor whenever it schedules a bottom half. */
static void on_kick(void *cpu) {
    pacer.kick(cpu);
    request_step();
}

/* QEMU asks this of a halted core. It never learns that all of them are idle, so it neither skips
 * time nor suspends the processor's thread. */
static bool on_idle_query(void *cpu) {
    (void)cpu;
    if (asking_if_asleep || !pacer_asleep())
        return true;
    request_step();
    return false;
}

static void on_timer(void *unused) {
    (void)unused;
    in_control = true;
    pacer.step(pacer.context);
    in_control = false;
}

void pacer_start(void (*step)(void *context), void *context) {
    pacer.step = step;
    pacer.context = context;
    qemu.timer_init_full(&pacer.timer, NULL, QEMU_CLOCK_VIRTUAL, 1, 0, on_timer, NULL);

    qemu_accelerator_t *accelerator = qemu.cpus_get_accel();
    pacer.kick = accelerator->kick;
    accelerator->kick = on_kick;
    accelerator->is_idle = on_idle_query;
    accelerator->virtual_clock = pacer_now_ns;
    accelerator->elapsed_ticks = pacer_now_ns;
    pacer_step_at(0);
}
