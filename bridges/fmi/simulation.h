/* One FMU as a federate. Failures go to the federate, which reports them when it leaves. */
#ifndef ORRERY_FMI_SIMULATION_H
#define ORRERY_FMI_SIMULATION_H

#include <orrery.h>

typedef struct simulation simulation_t;

/* Reads the settings, checks the FMU and declares its ports, without running any of its code. */
simulation_t *simulation_new(orr_federate_t *federate);

/* After orr_start: loads the FMU and steps it to the end of the run. */
void simulation_run(simulation_t *self);

/* Frees the simulation and clears the pointer. */
void simulation_destroy(simulation_t **self);

#endif
