/* What the sensor node tells the controller: a UDP datagram with the temperature in thousandths
 * of a degree Celsius, as decimal text and a line end. */
#ifndef ORRERY_GREENHOUSE_READING_H
#define ORRERY_GREENHOUSE_READING_H

#include "../firmware/net.h"

#define SENSOR_ADDRESS NET_ADDRESS(10, 0, 0, 2)
#define CONTROLLER_ADDRESS NET_ADDRESS(10, 0, 0, 3)

enum { READING_PORT = 4700, READING_PERIOD_US = 250000, READING_MAX_SIZE = 16 };

#endif
