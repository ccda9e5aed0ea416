/* Board support for mps2-an385, a Cortex-M3: start-up, interrupts, time, sleep and the console.
 * All of it is ready when main is called. If main returns, the board sleeps for good. */
#ifndef ORRERY_FIRMWARE_BOARD_H
#define ORRERY_FIRMWARE_BOARD_H

#include <stdint.h>

#define BOARD_REGISTER(address) (*(volatile uint32_t *)(uintptr_t)(address))

/* The board has no device here, so a scenario can place sensors and actuators from this address. */
#define BOARD_SIGNALS 0x40030000U

#define BOARD_NEVER UINT64_MAX

enum {
    BOARD_IRQ_SYSTICK = -1,
    BOARD_IRQ_UART0_RECEIVE = 0,
    BOARD_IRQ_UART1_RECEIVE = 2,
    BOARD_IRQ_ALARM = 9,
    BOARD_IRQ_ETHERNET = 13
};

/* Enables the interrupt, with this handler. */
void board_attach(int irq, void (*handler)(void));

/* Microseconds since reset. Call it, or sleep, at least every 171 s; never from a handler. */
uint64_t board_time_us(void);

/* Sleeps until the deadline or an interrupt, and not at all if one came since the last sleep. It
 * may return early, so call it in a loop. There is no periodic tick. */
void board_sleep_until(uint64_t deadline_us);

/* Writes up to 127 characters to the console. No floating-point or 64-bit conversions. */
void board_print(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The reset handler. */
void board_reset(void);

#endif
