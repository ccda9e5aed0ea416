/* For `orrery check`: has OMNeT++ build the network, without running it. */
#ifndef ORRERY_OMNETPP_TRIAL_H
#define ORRERY_OMNETPP_TRIAL_H

#include "coupling/model.h"

/* Rejects the scenario if OMNeT++ finds an error, or if the network does not fit the links. */
void trial_run(orr_federate_t *federate, const model_t *model, char **command);

#endif
