/* Works and sleeps in uneven spells under interrupts from a timer, a UART and the network. Each
 * event is folded into a hash with the exact point that the work had reached, and the hash steers
 * the work, so a slip of one instruction changes all that follows. */
#include "devices.h"

#define LEVEL SLOT(0)
#define HASH SLOT(1)

enum { TICK_PERIOD = 1777, LONGEST_WORK = 4096, LONGEST_SLEEP_US = 256, LATE_START_US = 3000 };

static volatile uint32_t work;
static volatile uint32_t hash = 1;

static void note(uint32_t value) {
    hash = (hash ^ value ^ (work << 12) ^ SYSTICK_VALUE) * 16777619U;
    hash ^= hash >> 15;
    HASH = hash;
}

static void on_tick(void) {
    note(LEVEL);
}

static void on_byte(void) {
    UART1_CLEAR = UART_RECEIVED;
    uint32_t byte = UART1_DATA;
    UART1_DATA = byte;
    note(byte);
}

static void do_work(uint32_t rounds) {
    for (uint32_t i = 0; i < rounds; i++)
        work += 1 + (i % 64 == 0 ? LEVEL : 0);
}

int main(void) {
    uint8_t frame[ETHERNET_MAX_FRAME];
    ethernet_start(frame);
    systick_start(TICK_PERIOD, on_tick);
    while (board_time_us() < LATE_START_US)
        do_work(LONGEST_WORK);
    uart1_start(on_byte);
    for (;;) {
        do_work(hash % LONGEST_WORK);
        size_t size = ethernet_receive(frame);
        if (size > 0)
            ethernet_send(frame, size);
        uint64_t rested_us = board_time_us() + 1 + hash % LONGEST_SLEEP_US;
        while (board_time_us() < rested_us)
            board_sleep_until(rested_us);
    }
}
