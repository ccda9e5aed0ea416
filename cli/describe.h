/* Checks a scenario as far as can be done before a run, by having each bridge describe itself. */
#ifndef ORRERY_CLI_DESCRIBE_H
#define ORRERY_CLI_DESCRIBE_H

#include "crew.h"
#include "scenario/scenario.h"

/* Prints any errors, and returns the exit status. `commands` come from programs_of. Only the first
 * `most` bridges are asked. The bridges' warnings are added to the scenario's, and the paths of
 * those that can fork to the set `forking`. */
int describe_and_wire(scenario_t *scenario, const char *const *const *commands, crew_t *crew,
                      size_t most, GHashTable *forking);

#endif
