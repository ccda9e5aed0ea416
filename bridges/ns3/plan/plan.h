/* What the scenario asks for, as plain values. docs/bridges/ns3.md explains each. */
#ifndef ORRERY_NS3_PLAN_PLAN_H
#define ORRERY_NS3_PLAN_PLAN_H

#include "kit/frames/address.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace orrery {

using Point = std::array<double, 3>; /* metres */

/* The default of an ns-3 attribute, while the objects of one scope are made. */
struct Attribute {
    orr_setting_t *setting;     /* where it was written; NULL for the bridge's own defaults */
    const orr_setting_t *scope; /* the federate, a network, a node or a building */
    std::string type;           /* the one that declares it, such as "ns3::WifiPhy" */
    std::string name;
    std::string value;
};

enum class Medium { point_to_point, csma, wifi, wpan, lte };
enum class WifiVersion { a, b, g, n, ac, ax };

struct NetworkPlan {
    std::string name;
    orr_setting_t *setting = nullptr;
    Medium medium = Medium::csma;
    double loss = 0;
    WifiVersion version = WifiVersion::g;
    bool has_access_point = false;
    std::string rate_control; /* an ns-3 type */
    int channel = 0;          /* of IEEE 802.15.4 */
    double tx_power_dbm = 0;  /* of IEEE 802.15.4 */
    std::optional<double> noise_dbm;
    std::optional<double> idle_w, receive_w, transmit_w;
    size_t member_count = 0;
    size_t base_station_count = 0;
    size_t stack_count = 0; /* of members that run ns-3's IP stack */

    bool is_radio() const {
        return medium != Medium::point_to_point && medium != Medium::csma;
    }
};

/* What an interface is to its network. */
enum class Post { member, access_point, base_station, gateway };

struct InterfacePlan {
    orr_setting_t *setting = nullptr;
    size_t network = 0;
    size_t number = 0; /* among all the federate's interfaces */
    Post post = Post::member;
    mac_t mac = {};
    ip_address_t address = {};
    int prefix_bits = 0;
    std::optional<uint64_t> wpan_address; /* a short one is below 0x10000 */
};

struct Route {
    uint32_t subnet;
    int prefix_bits;
    uint32_t next_hop;
    size_t interface; /* among the node's */
};

struct WaypointPlan {
    int64_t time_ns;
    Point position;
};

enum class Role { host, frame_switch, router };

struct NodePlan {
    std::string name;
    orr_setting_t *setting = nullptr;
    Role role = Role::host;
    std::vector<InterfacePlan> interfaces;
    Point position = {};
    std::vector<WaypointPlan> waypoints;
    std::string guest_port; /* the name by which a link reaches it, if one does */
    std::vector<Route> routes;

    /* The interface by which its stack reaches an address, or NULL. */
    const InterfacePlan *interface_towards(ip_address_t address) const;

    /* Whether ns-3's IP stack runs on it. */
    bool has_stack() const {
        return role == Role::router || (role == Role::host && guest_port.empty() &&
                                        !interfaces.empty() && interfaces[0].address.version == 4);
    }
};

struct TrafficPlan {
    size_t from = 0;
    std::optional<size_t> to_node;
    ip_address_t to_address = {};
    bool tcp = false;
    uint16_t port = 0;
    int64_t rate_bps = 0;
    size_t size_bytes = 0;
    int64_t start_ns = 0;
    int64_t stop_ns = 0;
};

enum class Walls { wood, windows, stone, concrete };

struct BuildingPlan {
    orr_setting_t *setting;
    Point low, high;
    Walls walls;
};

struct Plan {
    orr_setting_t *setting = nullptr;
    int64_t until_ns = 0;
    std::vector<NetworkPlan> networks;
    std::vector<NodePlan> nodes;
    std::vector<TrafficPlan> traffic;
    std::vector<BuildingPlan> buildings;
    std::vector<std::string> propagation; /* ns-3 types */
    std::vector<Attribute> attributes;    /* of one scope, the later prevails */
};

/* Reads the federate's settings. If it rejects one, orr_error tells, and the plan is of no use. */
Plan read_plan(orr_federate_t *federate);

/* The mask of an IPv4 prefix. */
inline uint32_t prefix_mask(int bits) {
    return bits == 0 ? 0 : UINT32_MAX << (32 - bits);
}

} // namespace orrery

#endif
