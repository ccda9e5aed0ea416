/* The bridge's ports. */
#ifndef ORRERY_NS3_PORTS_H
#define ORRERY_NS3_PORTS_H

#include "orrery-ns3.h"
#include "world.h"

namespace orrery {

/* Declares the ports and the latency, and connects the ports to the world. */
void connect_ports(Ns3Federate &federate, const Plan &plan, World &world);

} // namespace orrery

#endif
