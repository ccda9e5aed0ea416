#include "attributes.h"
#include "plan/reading.h"

#include <algorithm>

namespace orrery {

constexpr size_t MAX_NETWORKS = 1000;
constexpr int LAST_2_4_GHZ_CHANNEL = 14, FIRST_WPAN_CHANNEL = 11, LAST_WPAN_CHANNEL = 26;
constexpr double LEAST_NOISE_DBM = -150, LEAST_TX_DBM = -60, MOST_TX_DBM = 60, MOST_POWER_W = 1e6;

static std::optional<double> read_optional(orr_setting_t *setting, double least, double most) {
    if (!setting)
        return std::nullopt;
    return orr_as_real(setting, least, least, most);
}

static void read_wire(Plan &plan, NetworkPlan &network) {
    bool shared = network.medium == Medium::csma;
    if (orr_setting_t *rate = orr_get(network.setting, "rate"))
        plan.attributes.push_back({rate, network.setting,
                                   shared ? "ns3::CsmaChannel" : "ns3::PointToPointNetDevice",
                                   "DataRate", std::to_string(orr_as_rate(rate, 1)) + "bps"});
    if (orr_setting_t *delay = orr_get(network.setting, "delay"))
        plan.attributes.push_back({delay, network.setting,
                                   shared ? "ns3::CsmaChannel" : "ns3::PointToPointChannel",
                                   "Delay", std::to_string(orr_as_duration(delay, 0)) + "ns"});
    network.loss = orr_as_real(orr_get(network.setting, "loss"), 0, 0, 1);
}

static void read_radio(NetworkPlan &network) {
    network.noise_dbm = read_optional(orr_get(network.setting, "noise"), LEAST_NOISE_DBM, 0);
    orr_setting_t *power = orr_get(network.setting, "power");
    network.idle_w = read_optional(orr_get(power, "idle"), 0, MOST_POWER_W);
    network.receive_w = read_optional(orr_get(power, "receive"), 0, MOST_POWER_W);
    network.transmit_w = read_optional(orr_get(power, "transmit"), 0, MOST_POWER_W);
}

static void read_wifi(Plan &plan, NetworkPlan &network) {
    static const char *const VERSIONS[] = {"802.11a",  "802.11b",  "802.11g", "802.11n",
                                           "802.11ac", "802.11ax", nullptr};
    orr_setting_t *setting = network.setting;
    network.version =
        WifiVersion(orr_as_choice(orr_get(setting, "standard"), VERSIONS, int(WifiVersion::g)));
    network.has_access_point = orr_get(setting, "access_point") != nullptr;
    orr_setting_t *control = orr_get(setting, "rate_control");
    network.rate_control =
        control ? resolve_model(control, "WifiManager", "rate control") : "ns3::IdealWifiManager";
    if (orr_setting_t *channel = orr_get(setting, "channel")) {
        int64_t number = orr_as_integer(channel, 1, 1, UINT8_MAX);
        const char *band = number <= LAST_2_4_GHZ_CHANNEL ? "BAND_2_4GHZ" : "BAND_5GHZ";
        const char *width = number > LAST_2_4_GHZ_CHANNEL       ? "0"
                            : network.version == WifiVersion::b ? "22"
                                                                : "20";
        plan.attributes.push_back(
            {channel, setting, "ns3::WifiPhy", "ChannelSettings",
             "{" + std::to_string(number) + ", " + width + ", " + band + ", 0}"});
    }
    if (orr_setting_t *power = orr_get(setting, "tx_power")) {
        std::string dbm = std::to_string(orr_as_real(power, 0, LEAST_TX_DBM, MOST_TX_DBM));
        plan.attributes.push_back({power, setting, "ns3::WifiPhy", "TxPowerStart", dbm});
        plan.attributes.push_back({power, setting, "ns3::WifiPhy", "TxPowerEnd", dbm});
    }
}

static void read_wpan(NetworkPlan &network) {
    network.channel = int(orr_as_integer(orr_get(network.setting, "channel"), FIRST_WPAN_CHANNEL,
                                         FIRST_WPAN_CHANNEL, LAST_WPAN_CHANNEL));
    network.tx_power_dbm =
        orr_as_real(orr_get(network.setting, "tx_power"), 0, LEAST_TX_DBM, MOST_TX_DBM);
}

static NetworkPlan read_network(Plan &plan, orr_setting_t *setting) {
    static const char *const TYPES[] = {"point-to-point", "csma", "wifi",
                                        "802.15.4",       "lte",  nullptr};
    NetworkPlan network;
    network.name = read_name(setting);
    network.setting = setting;
    network.medium = Medium(orr_as_choice(orr_require(setting, "type"), TYPES, 0));
    if (network.is_radio())
        read_radio(network);
    else
        read_wire(plan, network);
    if (network.medium == Medium::wifi)
        read_wifi(plan, network);
    auto is_lte = [](const NetworkPlan &other) { return other.medium == Medium::lte; };
    if (is_lte(network) && std::any_of(plan.networks.begin(), plan.networks.end(), is_lte))
        orr_reject(setting, "a federate has at most one LTE network; give it more base stations");
    if (network.medium == Medium::wpan)
        read_wpan(network);
    read_attributes(plan, setting);
    return network;
}

void read_networks(Plan &plan) {
    orr_setting_t *networks = orr_require(plan.setting, "networks");
    size_t count = orr_mapping_size(networks);
    if (count == 0 || count > MAX_NETWORKS)
        orr_reject(networks, "there must be from 1 to %zu networks", MAX_NETWORKS);
    else
        for (size_t i = 0; i < count; i++)
            plan.networks.push_back(read_network(plan, orr_item(networks, i)));
}

} // namespace orrery
