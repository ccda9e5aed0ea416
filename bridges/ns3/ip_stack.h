/* ns-3's IPv4 stack, on a router or on a host that exists only in ns-3. */
#ifndef ORRERY_NS3_IP_STACK_H
#define ORRERY_NS3_IP_STACK_H

#include "networks/network.h"

#include <deque>

namespace orrery {

class IpStack {
public:
    virtual ~IpStack() = default;

    /* Whether the address is one of the node's. */
    virtual bool owns(ip_address_t address) const = 0;

    /* Starts the source of some traffic here; and its sink. */
    virtual void generate(const TrafficPlan &traffic) = 0;
    virtual void absorb(const TrafficPlan &traffic) = 0;
};

/* Puts a stack behind a node's interfaces, which have joined their networks. */
std::unique_ptr<IpStack> make_ip_stack(const NodePlan &plan, std::deque<Interface> &interfaces,
                                       Ledger &ledger);

} // namespace orrery

#endif
