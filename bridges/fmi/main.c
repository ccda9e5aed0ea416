/* orrery-bridge-fmi: runs a Functional Mock-up Unit. See docs/bridges/fmi.md. */
#include "simulation.h"

int main(int argc, char **argv) {
    orr_federate_t *federate = orr_join(argc, argv);
    simulation_t *simulation = simulation_new(federate);
    if (orr_start(federate))
        simulation_run(simulation);
    simulation_destroy(&simulation);
    return orr_leave(&federate);
}
