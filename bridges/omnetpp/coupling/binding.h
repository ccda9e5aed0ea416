/* Fits the scenario to the network that OMNeT++ built: which module is which port. */
#ifndef ORRERY_OMNETPP_BINDING_H
#define ORRERY_OMNETPP_BINDING_H

#include "model.h"
#include "survey.h"

typedef struct {
    int64_t ticks_per_ns;
    int64_t hop_ticks;       /* the least of those of the nodes that have a port */
    GArray *node_of_port;    /* size_t: for each port, its node's place in the survey */
    GPtrArray *port_of_node; /* orr_port_t *, or NULL for a node that no link names */
} binding_t;

/* Binds each port to a node, declares the federate's latency, and warns of parameters that set
 * nothing. Returns NULL, with the federate failed, if scenario and network do not fit. */
binding_t *binding_new(orr_federate_t *federate, const model_t *model, const survey_t *survey);
void binding_destroy(binding_t **self);

#endif
