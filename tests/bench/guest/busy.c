/* Computes checksums without pause, and prints how long a span of its own time took on the host.
 * It reads the host's clock through semihosting, so that it times itself the same way in plain
 * QEMU and in a federation, with the start-up of neither. */
#include "../../../examples/firmware/board.h"

enum { WARM_UP_US = 100000, SPAN_US = 5000000, BLOCK_WORDS = 4096, NS_PER_US = 1000 };
enum { SEMIHOSTING_ELAPSED = 0x30, SEMIHOSTING_EXIT = 0x18, APPLICATION_EXIT = 0x20026 };

static volatile uint32_t block[BLOCK_WORDS];

/* The arguments are in r0 and r1, where semihosting wants them. */
__attribute__((naked, noinline)) static void semihost(__attribute__((unused)) uint32_t call,
                                                      __attribute__((unused)) uintptr_t argument) {
    __asm__ volatile("bkpt 0xAB\n bx lr");
}

static uint64_t host_time_us(void) {
    volatile uint64_t time_ns = 0;
    semihost(SEMIHOSTING_ELAPSED, (uintptr_t)&time_ns);
    return time_ns / NS_PER_US;
}

static uint64_t work_until(uint64_t end_us) {
    uint32_t sum = 1;
    while (board_time_us() < end_us)
        for (unsigned i = 0; i < BLOCK_WORDS; i++)
            block[i] = sum = (sum ^ block[i]) * 16777619U + (sum >> 13);
    return board_time_us();
}

int main(void) {
    uint64_t start_us = work_until(WARM_UP_US);
    uint64_t host_start_us = host_time_us();
    uint64_t guest_us = work_until(start_us + SPAN_US) - start_us;
    uint64_t host_us = host_time_us() - host_start_us;
    board_print("guest_us=%lu host_us=%lu\n", (unsigned long)guest_us, (unsigned long)host_us);
    semihost(SEMIHOSTING_EXIT, APPLICATION_EXIT);
    return 0;
}
