/* Gives each IP stack a route to every subnet that it can reach, through the fewest routers. */
#include "plan/reading.h"

#include <deque>
#include <map>
#include <set>

namespace orrery {

using Subnet = std::pair<uint32_t, int>;

struct Crossing {
    const NodePlan *router;
    uint32_t address; /* on the subnet from which it is entered */
};

using Crossings = std::multimap<Subnet, Crossing>;

static Subnet subnet_of(const InterfacePlan &interface) {
    return {ipv4_number(interface.address) & prefix_mask(interface.prefix_bits),
            interface.prefix_bits};
}

static std::vector<Route> routes_from(const NodePlan &node, const Crossings &crossings) {
    std::vector<Route> routes;
    std::set<Subnet> reached;
    std::deque<Route> frontier; /* a next hop of 0 marks the node's own subnets */
    for (size_t i = 0; i < node.interfaces.size(); i++) {
        Subnet subnet = subnet_of(node.interfaces[i]);
        if (reached.insert(subnet).second)
            frontier.push_back({subnet.first, subnet.second, 0, i});
    }
    for (; !frontier.empty(); frontier.pop_front()) {
        Route near = frontier.front();
        auto [first, last] = crossings.equal_range({near.subnet, near.prefix_bits});
        for (auto crossing = first; crossing != last; ++crossing) {
            uint32_t next_hop = near.next_hop != 0 ? near.next_hop : crossing->second.address;
            for (const InterfacePlan &beyond : crossing->second.router->interfaces) {
                Subnet subnet = subnet_of(beyond);
                if (!reached.insert(subnet).second)
                    continue;
                routes.push_back({subnet.first, subnet.second, next_hop, near.interface});
                frontier.push_back(routes.back());
            }
        }
    }
    return routes;
}

const InterfacePlan *NodePlan::interface_towards(ip_address_t address) const {
    auto is_in = [address](Subnet subnet) {
        return address.version == 4 &&
               (ipv4_number(address) & prefix_mask(subnet.second)) == subnet.first;
    };
    for (const InterfacePlan &interface : interfaces)
        if (interface.address.version == 4 && is_in(subnet_of(interface)))
            return &interface;
    for (const Route &route : routes)
        if (is_in({route.subnet, route.prefix_bits}))
            return &interfaces[route.interface];
    return nullptr;
}

void find_routes(Plan &plan) {
    Crossings crossings;
    for (const NodePlan &node : plan.nodes)
        if (node.role == Role::router)
            for (const InterfacePlan &interface : node.interfaces)
                crossings.emplace(subnet_of(interface),
                                  Crossing{&node, ipv4_number(interface.address)});
    for (NodePlan &node : plan.nodes)
        if (node.has_stack())
            node.routes = routes_from(node, crossings);
}

} // namespace orrery
