/* The federate inside OMNeT++: all of it that needs no header of OMNeT++'s or INET's. */
#ifndef ORRERY_OMNETPP_COUPLING_H
#define ORRERY_OMNETPP_COUPLING_H

#include "stepper.h"
#include "survey.h"
#include "transit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct coupling coupling_t;

/* A frame for a node to send into the network. */
typedef struct {
    size_t node; /* its place in the survey */
    int64_t time_ticks;
    span_t frame;       /* lives until the next call of the coupling */
    transit_t *transit; /* for the caller to end */
} entry_t;

/* Joins the run that the environment names. */
coupling_t *coupling_join(void);

/* Binds the ports to the network's nodes, and starts. After a failure, the next step is the end. */
void coupling_start(coupling_t *self, const survey_t *survey);

/* As stepper_next. Sets *entry for STEP_INPUT, and its time_ticks for STEP_END. */
step_t coupling_step(coupling_t *self, const agenda_t *agenda, entry_t *entry);

/* Passes a frame that a node received to its port. `transit` is the one that the frame's contents
 * belong to, or NULL. */
void coupling_deliver(coupling_t *self, size_t node, span_t frame, transit_t *transit,
                      int64_t time_ticks);

/* As transit_reach_host, in OMNeT++'s time. */
void coupling_reach_host(coupling_t *self, transit_t *transit, int64_t time_ticks);

/* Leaves the run, after every transit has ended. Fails it if `errors`, which OMNeT++ wrote to
 * stderr, holds one, or if the run is not over. Clears the pointer, and returns an exit status. */
int coupling_leave(coupling_t **self, const char *errors);

#ifdef __cplusplus
}
#endif

#endif
