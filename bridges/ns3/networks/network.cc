#include "networks/network.h"

#include "kit/frames/ethernet.h"

#include <ns3/simulator.h>

using namespace ns3;

namespace orrery {

constexpr size_t MAX_ADDRESSES = 65536;
constexpr int64_t STREAMS_PER_INTERFACE = 1000;
constexpr int64_t RADIO_PATIENCE_NS = 1000000000;

int64_t now_ns() {
    return Simulator::Now().GetTimeStep();
}

void pace(const TrafficPlan &traffic, const std::function<void(int64_t)> &send, int64_t count) {
    constexpr int64_t NS_PER_BYTE_AT_1_BPS = 8000000000;
    orr_period_t period = {NS_PER_BYTE_AT_1_BPS * int64_t(traffic.size_bytes), traffic.rate_bps};
    int64_t time_ns = orr_time_add(traffic.start_ns, orr_period_time(period, count));
    if (time_ns < traffic.stop_ns)
        Simulator::Schedule(TimeStep(time_ns - now_ns()), [&traffic, send, count] {
            send(count);
            pace(traffic, send, count + 1);
        });
}

int64_t Interface::first_stream() const {
    return STREAMS_PER_INTERFACE * static_cast<int64_t>(plan.number);
}

static std::optional<uint64_t> number_of(mac_t mac) {
    if (mac_is_group(mac))
        return std::nullopt;
    return uint64_t{wire_get16(mac.bytes)} << 32 | wire_get32(mac.bytes + 2);
}

void Network::join(Interface &interface) {
    interface.slot = interfaces.size();
    interfaces.push_back(&interface);
    if (std::optional<uint64_t> address = address_of(interface.plan))
        holders[*address] = &interface;
    install(interface);
}

void Network::originate(Interface &from, span_t bytes) {
    send(from, {bytes, site.ledger.open(key_of(bytes), now_ns())});
}

void Network::send(Interface &from, const Frame &frame, Spread spread) {
    const char *fault = fault_of(from, frame.bytes);
    if (!fault) {
        std::optional<uint64_t> source = ends_of(frame.bytes).source;
        if (source && (holders.size() < MAX_ADDRESSES || holders.count(*source) > 0))
            holders[*source] = &from;
        if (locate(frame.bytes) == &from)
            fault = "filtered";
    }
    if (fault) {
        if (spread == Spread::single)
            site.ledger.drop(frame.ticket, fault);
        return;
    }
    site.ledger.expect(frame.ticket, ORR_NEVER);
    transmit(from, frame);
}

Interface *Network::locate(span_t frame) const {
    std::optional<uint64_t> destination = ends_of(frame).destination;
    auto holder = destination ? holders.find(*destination) : holders.end();
    return holder == holders.end() ? nullptr : holder->second;
}

const char *Network::fault_of(const Interface &from, span_t frame) const {
    ethernet_t ethernet;
    if (!ethernet_parse(frame, &ethernet))
        return "runt";
    ethernet_skip_tag(&ethernet);
    return ethernet.payload.size > mtu(from) ? "oversized" : nullptr;
}

Network::Ends Network::ends_of(span_t frame) const {
    return {number_of(mac_at(frame.data + MAC_SIZE)), number_of(mac_at(frame.data))};
}

flow_key_t Network::key_of(span_t frame) const {
    return flow_key_of_ethernet(frame);
}

std::optional<uint64_t> Network::address_of(const InterfacePlan &interface) const {
    return number_of(interface.mac);
}

void Network::arrive(Interface &at, const Packet &packet) {
    std::vector<uint8_t> storage;
    Frame frame;
    if (unpack(packet, storage, frame))
        arrive(at, frame);
}

void Network::arrive(Interface &at, const Frame &frame) {
    site.ledger.expect(frame.ticket, now_ns()); /* unless the node does something with it */
    if (at.receive)
        at.receive(frame);
}

bool Network::concerns(const Interface &at, span_t frame) const {
    const Interface *holder = locate(frame);
    return !holder || holder == &at;
}

void Network::drop(const Packet &packet, const char *cause) {
    for (const Ticket &ticket : tickets_in(packet))
        site.ledger.drop(ticket, cause);
}

void Network::entrust_to_radio(const Frame &frame) {
    site.ledger.expect(frame.ticket, orr_time_add(now_ns(), RADIO_PATIENCE_NS));
}

double Network::noise_figure_db(double noise_dbm, double bandwidth_hz) {
    constexpr double THERMAL_DBM_PER_HZ = -174;
    return noise_dbm - THERMAL_DBM_PER_HZ - 10 * std::log10(bandwidth_hz);
}

} // namespace orrery
