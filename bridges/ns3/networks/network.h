/* What all types of network share: each carries whole frames between its interfaces. */
#ifndef ORRERY_NS3_NETWORKS_NETWORK_H
#define ORRERY_NS3_NETWORKS_NETWORK_H

#include "parcel.h"
#include "power_meter.h"
#include "space.h"

#include <memory>
#include <ns3/channel.h>
#include <unordered_map>

namespace orrery {

class Network;

/* A node's place on a network. */
struct Interface {
    const InterfacePlan &plan;
    const NodePlan &node_plan;
    ns3::Ptr<ns3::Node> node;
    PowerMeter &meter;
    Network *network;
    size_t slot;                                /* among the network's interfaces */
    std::function<void(const Frame &)> receive; /* empty if the node takes no frames */

    /* The first of the 1,000 random streams that its device may use. */
    int64_t first_stream() const;
};

struct Site {
    const Plan &plan;
    Ledger &ledger;
    Space &space;
    /* Radio networks of one type on one channel share a medium, and so interfere. */
    std::map<std::pair<Medium, int>, ns3::Ptr<ns3::Channel>> media;
};

/* Of a flooded frame, other copies may yet arrive. */
enum class Spread { single, flooded };

class Network {
public:
    Network(const NetworkPlan &network_plan, Site &shared) : plan(network_plan), site(shared) {}
    virtual ~Network() = default;

    /* Told each frame on the air, and how long from now its transmission ends. */
    std::function<void(span_t frame, int64_t delay_ns)> sniffer;

    /* Gives the interface a device. After the last, call complete. */
    void join(Interface &interface);
    virtual void complete() {}

    /* Sends any bytes as a new packet; and sends on one that came from elsewhere. */
    void originate(Interface &from, span_t bytes);
    void send(Interface &from, const Frame &frame, Spread spread = Spread::single);

    /* The interface behind which the frame's destination is known to be, or NULL. */
    Interface *locate(span_t frame) const;

    /* The least time from an input to any output that it causes here. */
    virtual int64_t latency_ns() const = 0;

    /* The earliest stamp of an output from here, if ns-3 does nothing before next_event_ns. */
    virtual int64_t earliest_output_ns(int64_t next_event_ns) {
        return next_event_ns;
    }

    /* Whether an IP stack here must ask for its neighbours' link addresses. */
    virtual bool needs_arp() const {
        return true;
    }

protected:
    /* A link's addresses as numbers. A group has none. */
    struct Ends {
        std::optional<uint64_t> source, destination;
    };

    virtual void install(Interface &interface) = 0;
    virtual void transmit(Interface &from, const Frame &frame) = 0;
    virtual size_t mtu(const Interface &from) const = 0;

    /* These read the frames of the link, which by default are Ethernet's. */
    virtual const char *fault_of(const Interface &from, span_t frame) const;
    virtual Ends ends_of(span_t frame) const;
    virtual flow_key_t key_of(span_t frame) const;
    virtual std::optional<uint64_t> address_of(const InterfacePlan &interface) const;

    /* Hands the frame in a packet to the interface's node. */
    void arrive(Interface &at, const ns3::Packet &packet);
    void arrive(Interface &at, const Frame &frame);

    /* Whether the frame is for this interface, or may be. */
    bool concerns(const Interface &at, span_t frame) const;

    /* Counts the frames in a packet as dropped. */
    void drop(const ns3::Packet &packet, const char *cause);

    /* Notes that the frame is on a radio, which may lose it without a word. */
    void entrust_to_radio(const Frame &frame);

    /* How far the network's `noise` lies above thermal noise of this bandwidth. */
    static double noise_figure_db(double noise_dbm, double bandwidth_hz);

    const NetworkPlan &plan;
    Site &site;
    std::vector<Interface *> interfaces;

private:
    std::unordered_map<uint64_t, Interface *> holders; /* by address */
};

std::unique_ptr<Network> make_wired(const NetworkPlan &plan, Site &site);
std::unique_ptr<Network> make_wifi(const NetworkPlan &plan, Site &site);
std::unique_ptr<Network> make_wpan(const NetworkPlan &plan, Site &site);
std::unique_ptr<Network> make_lte(const NetworkPlan &plan, Site &site);

/* Background traffic of bare IEEE 802.15.4 data frames. */
void generate_wpan_traffic(const TrafficPlan &traffic, Interface &from, const InterfacePlan &to);

/* Calls `send` with a count, from 1, whenever a packet of this traffic is due. */
void pace(const TrafficPlan &traffic, const std::function<void(int64_t count)> &send,
          int64_t count = 1);

/* ns-3's clock. */
int64_t now_ns();

/* Calls `listener` from an object's trace source, whose arguments must be exactly these. */
template <typename... Arguments, typename Listener>
void trace(ns3::ObjectBase &object, const char *source, Listener listener) {
    if (!object.TraceConnectWithoutContext(source, ns3::Callback<void, Arguments...>(listener)))
        NS_FATAL_ERROR("this ns-3 has no trace source " << source);
}

} // namespace orrery

#endif
