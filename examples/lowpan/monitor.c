/* A vibration monitor. It reports each second: a short status, or each fifth time a waveform. */
#include "firmware/board.h"
#include "report.h"

#include <stdbool.h>

enum { PERIOD_US = 1000000, STAGGER_US = 150000, PATIENCE_US = 300000 };
enum { WAVEFORM_EVERY = 5, ATTEMPTS = 3 };

static bool is_answered(uint8_t number) {
    uint64_t deadline_us = board_time_us() + PATIENCE_US;
    for (const ipv6_datagram_t *answer; (answer = ipv6_receive(deadline_us));)
        if (answer->size == 1 && answer->data[0] == number)
            return true;
    return false;
}

static void report(uint8_t number) {
    uint8_t bytes[WAVEFORM_SIZE];
    size_t size = number % WAVEFORM_EVERY ? STATUS_SIZE : WAVEFORM_SIZE;
    for (size_t place = 0; place < size; place++)
        bytes[place] = report_byte(number, place);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        ipv6_send(&(ipv6_datagram_t){COLLECTOR, REPORT_PORT, REPORT_PORT, bytes, size});
        if (is_answered(number)) {
            board_print("report %u was answered\n", number);
            return;
        }
    }
    board_print("report %u was lost\n", number);
}

int main(void) {
    uint64_t due_us = node_number(ipv6_start()) * STAGGER_US;
    for (uint8_t number = 1;; number++, due_us += PERIOD_US) {
        while (ipv6_receive(due_us))
            continue; /* a late answer */
        report(number);
    }
}
