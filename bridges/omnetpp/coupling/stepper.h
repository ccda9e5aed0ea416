/* Decides what OMNeT++ does next: run its first event, take an input, or stop.
 *
 * An input at time t enters after every event up to and including t. That order is the same
 * wherever horizons fall. An event's time, rounded up to a nanosecond, stamps what it sends.
 *
 * A frame leaves only through an event inside a node. Any other event needs at least a hop, the
 * time to cross a node's cable, to cause one. So the federate asks to wake just before the earliest
 * time at which a frame could leave, and runs the events up to its horizon in one go. */
#ifndef ORRERY_OMNETPP_STEPPER_H
#define ORRERY_OMNETPP_STEPPER_H

#include <orrery.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Waking this long before an event gives the federate a lookahead, and shifts no time. */
enum { STEPPER_LOOKAHEAD_NS = 1 };

typedef enum { STEP_EVENT, STEP_INPUT, STEP_END } step_t;

/* OMNeT++'s pending events. Times are ORR_NEVER where there is none. */
typedef struct {
    int64_t first_ticks;
    int64_t (*first_in_a_node_ticks)(void); /* costly, so asked for only before a wait */
} agenda_t;

typedef struct stepper stepper_t;

/* A stepper for a federate that has started; and its end, which clears the pointer. */
stepper_t *stepper_new(orr_federate_t *federate, int64_t ticks_per_ns, int64_t hop_ticks);
void stepper_destroy(stepper_t **self);

/* Waits until the next step is safe. With STEP_INPUT, *input holds until the next call. */
step_t stepper_next(stepper_t *self, const agenda_t *agenda, orr_event_t *input);

/* OMNeT++'s time, rounded up to a nanosecond. ORR_NEVER stays so. */
int64_t stepper_ns(const stepper_t *self, int64_t time_ticks);

#ifdef __cplusplus
}
#endif

#endif
