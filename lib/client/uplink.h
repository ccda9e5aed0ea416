/* A running federate's line to the time-keeper: the lane if it can be reached, else ZeroMQ.
 *
 * A thread takes over the connection to the broker meanwhile. It answers heartbeats while the
 * simulator computes, and breaks off any wait when the run ends, so that nobody need poll. */
#ifndef ORRERY_CLIENT_UPLINK_H
#define ORRERY_CLIENT_UPLINK_H

#include "wire/buffer.h"
#include "wire/control.h"

typedef struct uplink uplink_t;

uplink_t *uplink_new(control_t *control, const Orrery__Start *start, GError **error);

/* Afterwards the control connection is good only for control_destroy. */
void uplink_destroy(uplink_t **self);

/* Sends an encoded Request, and decodes its Grant in the arena. NULL if the run has ended. */
const Orrery__Grant *uplink_exchange(uplink_t *self, const buffer_t *request, arena_t *arena);

/* Why the run has ended, or NULL while it goes on. */
const char *uplink_abort_reason(const uplink_t *self);

#endif
