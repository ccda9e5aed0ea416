/* Each millisecond, copies the sensor in slot 0 to the actuator in slot 1, and writes its low word
 * to slot 3. Slot 2 holds their size in bytes. */
#include "devices.h"

#define AT(type, slot) (*(volatile __typeof__(type) *)(uintptr_t)SLOT_ADDRESS(slot))
#define SIZE SLOT(2)
#define RAW SLOT(3)

enum { PERIOD_US = 1000 };

static void copy(void) {
    if (SIZE == sizeof(uint8_t))
        RAW = AT(uint8_t, 1) = AT(uint8_t, 0);
    else if (SIZE == sizeof(uint16_t))
        RAW = AT(uint16_t, 1) = AT(uint16_t, 0);
    else if (SIZE == sizeof(uint32_t))
        RAW = AT(uint32_t, 1) = AT(uint32_t, 0);
    else
        RAW = (uint32_t)(AT(uint64_t, 1) = AT(uint64_t, 0));
}

int main(void) {
    for (uint64_t due_us = PERIOD_US / 2;; due_us += PERIOD_US) {
        while (board_time_us() < due_us)
            board_sleep_until(due_us);
        copy();
    }
}
