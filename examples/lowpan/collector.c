/* The collector: checks each byte of each report, and answers. */
#include "firmware/board.h"
#include "report.h"

#include <stdbool.h>

static bool is_intact(const ipv6_datagram_t *report) {
    for (size_t place = 0; place < report->size; place++)
        if (report->data[place] != report_byte(report->data[0], place))
            return false;
    return report->size == STATUS_SIZE || report->size == WAVEFORM_SIZE;
}

int main(void) {
    ipv6_start();
    for (const ipv6_datagram_t *report; (report = ipv6_receive(BOARD_NEVER));) {
        if (report->port != REPORT_PORT || report->size == 0)
            continue;
        board_print("node %u, report %u: %u bytes, %s\n", node_number(report->peer),
                    report->data[0], (unsigned)report->size,
                    is_intact(report) ? "intact" : "damaged");
        ipv6_send(
            &(ipv6_datagram_t){report->peer, report->peer_port, REPORT_PORT, report->data, 1});
    }
    return 0;
}
