/* The board's LAN9118 Ethernet controller. Frames are without their trailing checksum. */
#ifndef ORRERY_FIRMWARE_ETHERNET_H
#define ORRERY_FIRMWARE_ETHERNET_H

#include <stddef.h>
#include <stdint.h>

enum { ETHERNET_ADDRESS_SIZE = 6, ETHERNET_MAX_FRAME = 1514 };

/* Starts the controller, and tells its address. From now on a frame ends board_sleep_until. */
void ethernet_start(uint8_t address[ETHERNET_ADDRESS_SIZE]);

/* Sends a frame, padded to Ethernet's least size. */
void ethernet_send(const void *frame, size_t size);

/* Takes the next frame, and returns its size; or 0 if none waits. Longer frames are skipped. */
size_t ethernet_receive(uint8_t frame[ETHERNET_MAX_FRAME]);

#endif
