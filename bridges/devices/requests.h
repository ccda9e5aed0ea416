/* The datagrams that wait for an answer, each known by its device and source port. Time must not
 * go back between calls. */
#ifndef ORRERY_DEVICES_REQUESTS_H
#define ORRERY_DEVICES_REQUESTS_H

#include <orrery.h>

/* sent = answered + timed_out + those that wait. */
typedef struct {
    int64_t sent;
    int64_t answered;
    int64_t timed_out;
    int64_t last_round_trip_ns;
} request_counts_t;

typedef struct requests requests_t;

/* None yet. An answer counts if it comes within timeout_ns. */
requests_t *requests_new(int64_t timeout_ns);

/* Frees them and clears the pointer. */
void requests_destroy(requests_t **self);

/* Notes a datagram sent now. One that still waits on the same port has timed out. */
void requests_add(requests_t *self, uint32_t device, uint16_t port, int64_t now_ns);

/* Notes an answer, and returns whether a datagram was waiting for it. */
bool requests_answer(requests_t *self, uint32_t device, uint16_t port, int64_t now_ns);

/* The counts so far, which stay up to date for as long as `self` lives. */
const request_counts_t *requests_counts(const requests_t *self);

/* Sets the federate's metrics as they stand at the end of the run. */
void requests_report(requests_t *self, orr_federate_t *federate);

#endif
