/* Joins a scenario to the ports that its federates declare, and so makes the plan of the run. */
#ifndef ORRERY_SCENARIO_WIRING_H
#define ORRERY_SCENARIO_WIRING_H

#include "scenario/scenario.h"

/* `declarations` follow the scenario's federates. One that is NULL is not known yet, and all that
 * touches it is left out; with `declarations` NULL, the plan has names only. Errors go to the
 * scenario. The plan is kept in the scenario's arena, and refers to the declarations. */
Orrery__Plan *wiring_plan(scenario_t *scenario, const Orrery__Declaration *const *declarations);

#endif
