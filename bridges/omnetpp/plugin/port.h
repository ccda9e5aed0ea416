/* The module inside an orrery.Node that turns frames into INET's packets, and back. */
#ifndef ORRERY_OMNETPP_PORT_H
#define ORRERY_OMNETPP_PORT_H

#include "coupling/coupling.h"

#include <omnetpp.h>

namespace orrery {

class Port : public omnetpp::cSimpleModule {
public:
    /* Tells the port its node's place in the survey. */
    void setNode(size_t place);

    /* The least time that a frame takes to cross the node's cable to it, as that is now. */
    int64_t hopTicks() const;

    /* Schedules the sending of a frame, and takes over its transit. */
    void enter(const entry_t &entry);

protected:
    void handleMessage(omnetpp::cMessage *message) override;

private:
    size_t node = 0;
};

/* Starts to follow the ports' frames through the network. */
void watchNetwork(omnetpp::cModule *network);

} // namespace orrery

#endif
