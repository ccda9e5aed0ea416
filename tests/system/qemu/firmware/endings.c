/* Prints a line, and after a millisecond ends in the way that the scenario chooses. */
#include "devices.h"

#define ENDING SLOT(0)
#define MARK SLOT(1)
#define RESET_CONTROL BOARD_REGISTER(0xE000ED0C)

enum { SLEEP, RESET, LOCK_UP, EXIT_WELL, EXIT_BADLY };
enum { LIFE_US = 1000, REQUEST_RESET = 0x05FA0004 };
enum { SEMIHOSTING_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUNTIME_ERROR = 0x20023 };

/* The arguments are in r0 and r1, where semihosting wants them. */
__attribute__((naked, noinline)) static void semihost(__attribute__((unused)) uint32_t call,
                                                      __attribute__((unused)) uint32_t argument) {
    __asm__ volatile("bkpt 0xAB\n bx lr");
}

int main(void) {
    board_print("alive\n");
    while (board_time_us() < LIFE_US)
        board_sleep_until(LIFE_US);
    MARK = 1;
    if (ENDING == RESET)
        RESET_CONTROL = REQUEST_RESET;
    else if (ENDING == LOCK_UP)
        __asm__ volatile("cpsid f\n udf 0");
    else if (ENDING != SLEEP)
        semihost(SEMIHOSTING_EXIT, ENDING == EXIT_WELL ? APPLICATION_EXIT : RUNTIME_ERROR);
    return 0;
}
