/* Starts a run's services and federates, and watches over them until it ends. */
#ifndef ORRERY_CLI_LAUNCH_H
#define ORRERY_CLI_LAUNCH_H

#include "check.h"

/* `path` and `overrides` are as the scenario was loaded with; the folder has been claimed. Returns
 * the outcome, as far as the launcher learnt it, in the scenario's arena. */
const Orrery__Outcome *launch_run(const checked_t *checked, const char *path,
                                  const overrides_t *overrides, const char *folder);

#endif
