/* ns-3 answers a bad value by aborting, so a scenario's values are first tried in a child
 * process. */
#ifndef ORRERY_NS3_TRIAL_H
#define ORRERY_NS3_TRIAL_H

#include "plan/plan.h"

namespace orrery {

/* Builds the world and runs its first moments. If ns-3 gives up, rejects the setting to blame. */
void try_plan(const Plan &plan, orr_federate_t *federate);

} // namespace orrery

#endif
