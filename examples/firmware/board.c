#include "board.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define NVIC_ENABLE BOARD_REGISTER(0xE000E100)
#define ACTIVE_EXCEPTION (BOARD_REGISTER(0xE000ED04) & 0x1FF)

/* Two CMSDK timers, which count down: one runs free as the clock, the other ends a sleep. */
#define CLOCK_CONTROL BOARD_REGISTER(0x40000000)
#define CLOCK_VALUE BOARD_REGISTER(0x40000004)
#define CLOCK_RELOAD BOARD_REGISTER(0x40000008)
#define ALARM_CONTROL BOARD_REGISTER(0x40001000)
#define ALARM_RELOAD BOARD_REGISTER(0x40001008)
#define ALARM_CLEAR BOARD_REGISTER(0x4000100C)

#define CONSOLE_DATA BOARD_REGISTER(0x40004000)
#define CONSOLE_STATE BOARD_REGISTER(0x40004004)
#define CONSOLE_CONTROL BOARD_REGISTER(0x40004008)
#define CONSOLE_DIVIDER BOARD_REGISTER(0x40004010)

enum {
    TIMER_ENABLE = 1 << 0,
    TIMER_INTERRUPT = 1 << 3,
    TICKS_PER_US = 25,
    LONGEST_SLEEP_US = 150000000, /* less than one turn of the clock */
    CONSOLE_TRANSMIT = 1 << 0,
    CONSOLE_FULL = 1 << 0,
    CONSOLE_115200_BAUD = 217,
    LINE_SIZE = 128,
    FIRST_IRQ = 16,
    EXCEPTION_COUNT = FIRST_IRQ + 32
};

extern char data_start[], data_end[], data_image[], bss_start[], bss_end[], stack_top[];
int main(void);

static void (*handlers[EXCEPTION_COUNT])(void);
static volatile bool interrupted;

static void halt(void) {
    for (;;)
        __asm__ volatile("wfi");
}

static void dispatch(void) {
    unsigned exception = ACTIVE_EXCEPTION;
    if (!handlers[exception]) {
        board_print("fault: exception %u\n", exception);
        halt();
    }
    handlers[exception]();
    interrupted = true;
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*entries[EXCEPTION_COUNT - 1])(void);
} vectors = {stack_top, {board_reset, [1 ... EXCEPTION_COUNT - 2] = dispatch}};

void board_attach(int irq, void (*handler)(void)) {
    handlers[FIRST_IRQ + irq] = handler;
    if (irq >= 0)
        NVIC_ENABLE = 1U << irq;
}

uint64_t board_time_us(void) {
    static uint64_t ticks;
    ticks += (uint32_t)(~CLOCK_VALUE - (uint32_t)ticks);
    return ticks / TICKS_PER_US;
}

static void stop_alarm(void) {
    ALARM_CONTROL = 0;
    ALARM_CLEAR = 1;
}

void board_sleep_until(uint64_t deadline_us) {
    uint64_t now_us = board_time_us();
    if (deadline_us <= now_us)
        return;
    uint64_t sleep_us = deadline_us - now_us;
    ALARM_RELOAD = (sleep_us < LONGEST_SLEEP_US ? sleep_us : LONGEST_SLEEP_US) * TICKS_PER_US;
    ALARM_CONTROL = TIMER_ENABLE | TIMER_INTERRUPT;

    /* A masked interrupt still ends the wait, so none can slip in between the test and the wait. */
    __asm__ volatile("cpsid i" ::: "memory");
    if (!interrupted)
        __asm__ volatile("wfi");
    __asm__ volatile("cpsie i\n isb" ::: "memory");
    stop_alarm();
    interrupted = false;
}

void board_print(const char *format, ...) {
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (const char *next = line; *next; next++) {
        while (CONSOLE_STATE & CONSOLE_FULL)
            continue;
        CONSOLE_DATA = (uint8_t)*next;
    }
}

void board_reset(void) {
    CLOCK_RELOAD = UINT32_MAX;
    CLOCK_CONTROL = TIMER_ENABLE;
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    CONSOLE_DIVIDER = CONSOLE_115200_BAUD;
    CONSOLE_CONTROL = CONSOLE_TRANSMIT;
    board_attach(BOARD_IRQ_ALARM, stop_alarm);
    main();
    halt();
}
