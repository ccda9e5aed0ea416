/* The controller: a proportional-integral loop from the sensor node's readings to the heater.
 * When the readings stop it turns the heater off, rather than heat a room that it cannot see. */
#include "../firmware/board.h"
#include "reading.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define HEATER_THOUSANDTHS BOARD_REGISTER(BOARD_SIGNALS)

/* Temperatures are in thousandths of a degree, and the heater in thousandths of full power. */
enum {
    TARGET = 21000,
    COLDEST = -100000,
    HOTTEST = 200000,
    FULL_POWER = 1000,
    POWER_PER_DEGREE = 400,
    INTEGRAL_PER_DEGREE = 25, /* for each reading */
    DEGREE = 1000,
    SILENCE_LIMIT_US = 5000000
};

static long integral; /* in thousandths of the heater's unit */
static uint64_t last_reading_us;
static bool in_contact;

static long clamp(long value, long least, long most) {
    return value < least ? least : value > most ? most : value;
}

static void regulate(long temperature) {
    long error = TARGET - temperature;
    long wanted = (POWER_PER_DEGREE * error + integral) / DEGREE;
    long power = clamp(wanted, 0, FULL_POWER);
    if (power == wanted) /* or else the integral would wind up */
        integral += INTEGRAL_PER_DEGREE * error;
    HEATER_THOUSANDTHS = (uint32_t)power;
}

static void receive(const net_datagram_t *datagram) {
    char text[READING_MAX_SIZE] = {0};
    if (datagram->peer != SENSOR_ADDRESS || datagram->port != READING_PORT ||
        datagram->size >= sizeof text)
        return;
    memcpy(text, datagram->data, datagram->size);
    char *end;
    long temperature = strtol(text, &end, 10);
    if (end == text || *end != '\n' || temperature < COLDEST || temperature > HOTTEST)
        return;

    regulate(temperature);
    last_reading_us = board_time_us();
    if (!in_contact)
        board_print("controller: receiving readings\n");
    in_contact = true;
}

int main(void) {
    net_start(CONTROLLER_ADDRESS, receive);
    board_print("controller: started\n");
    for (;;) {
        uint64_t heard_us = last_reading_us;
        net_serve_until((in_contact ? heard_us : board_time_us()) + SILENCE_LIMIT_US);
        if (last_reading_us == heard_us) {
            HEATER_THOUSANDTHS = 0;
            in_contact = false;
            board_print("controller: no readings, heater off\n");
        }
    }
}
