/* Writes MARK a fixed number of instructions after each interrupt: the byte for the UART, and 0
 * for the timer, if TICK_PERIOD is set. Between them it spins if SPIN is set, or else sleeps. */
#include "devices.h"

#define SPIN SLOT(0)
#define MARK SLOT(1)
#define TICK_PERIOD SLOT(2)

static void on_byte(void) {
    UART1_CLEAR = UART_RECEIVED;
    MARK = UART1_DATA;
}

static void on_tick(void) {
    MARK = 0;
}

int main(void) {
    uart1_start(on_byte);
    if (TICK_PERIOD)
        systick_start(TICK_PERIOD, on_tick);
    if (SPIN)
        for (;;)
            continue;
    return 0;
}
