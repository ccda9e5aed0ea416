/* Asks QEMU itself, before the run, whether it can do what the scenario says. */
#ifndef ORRERY_QEMU_TRIAL_H
#define ORRERY_QEMU_TRIAL_H

#include "command.h"

/* Rejects a QEMU of an unknown version, and a machine that it cannot build. */
void trial_run(orr_federate_t *federate, const command_parts_t *parts);

#endif
