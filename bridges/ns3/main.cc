/* The ns-3 bridge: networks that the scenario describes, with guests on their nodes. */
#include "ports.h"
#include "trial.h"

#include <algorithm>

using namespace orrery;

int main(int argc, char **argv) {
    Ns3Federate federate(argc, argv);
    Plan plan = read_plan(federate.handle());
    /* The trial forks, which is safe only while no connection has threads. */
    bool only_checking = std::find(argv, argv + argc, std::string("--describe")) != argv + argc;
    if (only_checking && !orr_error(federate.handle()))
        try_plan(plan, federate.handle());
    if (orr_error(federate.handle()))
        return federate.run();

    World world(plan);
    connect_ports(federate, plan, world);
    return federate.run([&] { world.report(federate.handle()); });
}
