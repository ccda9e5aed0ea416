/* A district's gateway. It acknowledges its meters' readings, and uploads their count to the cloud.
 * All gateways run this one image: the last byte of the MAC address is the district's number. */
#include "firmware/board.h"
#include "firmware/ethernet.h"
#include "firmware/net.h"

#include <string.h>

#define CLOUD_ADDRESS NET_ADDRESS(10, 0, 0, 100)

enum { METER_PORT = 9000, CLOUD_PORT = 9001, SEQUENCE_SIZE = 4 };

/* The first upload falls between two meters' turns. */
enum { FIRST_UPLOAD_US = 1017000, UPLOAD_PERIOD_US = 5000000 };

/* The cloud sends each upload back once it has stored it. */
typedef struct {
    uint32_t district;
    uint32_t readings;
} upload_t;

static upload_t totals;

static void acknowledge(const net_datagram_t *reading) {
    net_datagram_t receipt = *reading;
    receipt.size = SEQUENCE_SIZE;
    net_send(&receipt);
    totals.readings++;
}

static void receive(const net_datagram_t *datagram) {
    if (datagram->port == METER_PORT && datagram->size >= SEQUENCE_SIZE) {
        acknowledge(datagram);
    } else if (datagram->peer == CLOUD_ADDRESS && datagram->size == sizeof(upload_t)) {
        upload_t stored;
        memcpy(&stored, datagram->data, sizeof stored);
        board_print("district %u: the cloud has %u readings\n", (unsigned)stored.district,
                    (unsigned)stored.readings);
    }
}

int main(void) {
    uint8_t mac[ETHERNET_ADDRESS_SIZE];
    ethernet_start(mac);
    totals.district = mac[ETHERNET_ADDRESS_SIZE - 1];
    net_start(NET_ADDRESS(10, 0, 0, totals.district), receive);

    for (uint64_t upload_us = FIRST_UPLOAD_US;; upload_us += UPLOAD_PERIOD_US) {
        net_serve_until(upload_us);
        net_send(&(net_datagram_t){.peer = CLOUD_ADDRESS,
                                   .peer_port = CLOUD_PORT,
                                   .port = CLOUD_PORT,
                                   .data = &totals,
                                   .size = sizeof totals});
    }
}
