/* ns-3's parsers trust their input, so the stack sits on virtual devices, and each frame is checked
 * on its way to one. */
#include "ip_stack.h"

#include "kit/frames/ethernet.h"
#include "kit/frames/transport.h"

#include <ns3/arp-cache.h>
#include <ns3/arp-l3-protocol.h>
#include <ns3/boolean.h>
#include <ns3/global-value.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-static-routing-helper.h>
#include <ns3/simulator.h>
#include <ns3/virtual-net-device.h>
#include <set>

using namespace ns3;

namespace orrery {
namespace {

constexpr int64_t STACK_STREAM_OFFSET = 500; /* after those of the first interface's device */
constexpr int64_t ARP_PATIENCE_NS = 10000000000;

void discard_input(Socket &socket) {
    socket.SetRecvCallback([](const Ptr<Socket> &ready) {
        Ptr<Packet> packet;
        do
            packet = ready->Recv();
        while (packet && packet->GetSize() > 0);
    });
}

Ptr<Socket> make_socket(const Ptr<Node> &node, const TrafficPlan &traffic) {
    const char *factory = traffic.tcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    Ptr<Socket> socket = Socket::CreateSocket(node, TypeId::LookupByName(factory));
    discard_input(*socket);
    return socket;
}

/* Whether a packet for the node itself is one that the stack handles, and is sound. */
bool is_safe_to_take(const ip_packet_t &packet) {
    udp_t udp;
    tcp_t tcp;
    icmp_t icmp;
    return transport_checksum_ok(&packet) &&
           (udp_parse(&packet, &udp) || tcp_parse(&packet, &tcp) ||
            (packet.protocol == PROTOCOL_ICMP && icmp_parse(&packet, &icmp) &&
             icmp.type == ICMP_TYPE_ECHO_REQUEST));
}

class Stack : public IpStack {
public:
    Stack(const NodePlan &node_plan, std::deque<Interface> &interfaces, Ledger &shared);
    bool owns(ip_address_t address) const override;
    void generate(const TrafficPlan &traffic) override;
    void absorb(const TrafficPlan &traffic) override;

private:
    const NodePlan &plan;
    Ledger &ledger;
    Ptr<Node> node;
    Ptr<Ipv4L3Protocol> ip;
    std::set<std::pair<bool, uint16_t>> sinks; /* whether TCP, and the port */

    void add_interface(Interface &interface);
    void count_drops();
    bool is_broadcast(ip_address_t address) const;
    bool admits_ip(const Frame &frame, span_t bytes);
    void take(const Interface &at, VirtualNetDevice &device, const Frame &frame);
    void emit(Interface &from, const Packet &packet, const Address &to, uint16_t type) const;

    void drop(const Packet &packet, const char *cause) {
        for (const Ticket &ticket : tickets_in(packet))
            ledger.drop(ticket, cause);
    }
};

Stack::Stack(const NodePlan &node_plan, std::deque<Interface> &interfaces, Ledger &shared)
    : plan(node_plan), ledger(shared) {
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    /* A node of its own: LTE would take a stack on a handset's node for the handset's. */
    node = CreateObject<Node>();
    Ipv4StaticRoutingHelper routing;
    InternetStackHelper helper;
    helper.SetIpv6StackInstall(false);
    helper.SetRoutingHelper(routing);
    helper.Install(node);
    helper.AssignStreams(node, interfaces[0].first_stream() + STACK_STREAM_OFFSET);
    ip = node->GetObject<Ipv4L3Protocol>();
    for (Interface &interface : interfaces)
        add_interface(interface);
    for (const Route &route : plan.routes) /* ns-3's interface 0 is the loopback */
        routing.GetStaticRouting(ip)->AddNetworkRouteTo(
            Ipv4Address(route.subnet), Ipv4Mask(prefix_mask(route.prefix_bits)),
            Ipv4Address(route.next_hop), route.interface + 1);
    count_drops();
}

void Stack::add_interface(Interface &interface) {
    auto device = CreateObject<VirtualNetDevice>();
    Mac48Address mac;
    mac.CopyFrom(interface.plan.mac.bytes);
    device->SetAddress(mac);
    device->SetNeedsArp(interface.network->needs_arp());
    device->SetIsPointToPoint(false);
    device->SetSendCallback([this, &interface](const Ptr<Packet> &packet, const Address &,
                                               const Address &to, uint16_t type) {
        emit(interface, *packet, to, type);
        return true;
    });
    node->AddDevice(device);
    interface.receive = [this, &interface, device](const Frame &frame) {
        take(interface, *device, frame);
    };
    uint32_t index = ip->AddInterface(device);
    ip->AddAddress(index, {Ipv4Address(ipv4_number(interface.plan.address)),
                           Ipv4Mask(prefix_mask(interface.plan.prefix_bits))});
    ip->SetForwarding(index, plan.role == Role::router);
    ip->SetUp(index);
}

void Stack::count_drops() {
    using Reason = Ipv4L3Protocol::DropReason;
    trace<const Ipv4Header &, Ptr<const Packet>, Reason, Ptr<Ipv4>, uint32_t>(
        *ip, "Drop",
        [this](const Ipv4Header &, const Ptr<const Packet> &packet, Reason reason,
               const Ptr<Ipv4> &, uint32_t) {
            drop(*packet, reason == Ipv4L3Protocol::DROP_TTL_EXPIRED ? "ttl" : "no_route");
        });
    auto unresolved = [this](const Ptr<const Packet> &packet) { drop(*packet, "unresolved"); };
    trace<Ptr<const Packet>>(*node->GetObject<ArpL3Protocol>(), "Drop", unresolved);
    for (uint32_t i = 1; i < ip->GetNInterfaces(); i++)
        if (Ptr<ArpCache> cache = ip->GetInterface(i)->GetArpCache())
            trace<Ptr<const Packet>>(*cache, "Drop", unresolved);
}

bool Stack::owns(ip_address_t address) const {
    for (const InterfacePlan &interface : plan.interfaces)
        if (ip_address_equal(interface.address, address))
            return true;
    return false;
}

bool Stack::is_broadcast(ip_address_t address) const {
    Ipv4Address number(ipv4_number(address));
    for (const InterfacePlan &interface : plan.interfaces)
        if (number.Get() == (ipv4_number(interface.address) | ~prefix_mask(interface.prefix_bits)))
            return true;
    return number.IsBroadcast() || number.IsMulticast();
}

/* Settles an IPv4 packet's account as far as is known, and tells whether the stack may have it. */
bool Stack::admits_ip(const Frame &frame, span_t bytes) {
    constexpr uint8_t VERSION_4_WITHOUT_OPTIONS = 0x45;
    ip_packet_t packet;
    const char *fault = nullptr;
    if (!ip_parse(bytes, &packet) || packet.source.version != 4 || !ip_checksum_ok(bytes)) {
        fault = "malformed";
    } else if (bytes.data[0] != VERSION_4_WITHOUT_OPTIONS) {
        fault = "unsupported";
    } else if (owns(packet.destination) || is_broadcast(packet.destination)) {
        ledger.deliver(frame, now_ns());
        return owns(packet.destination) && !owns(packet.source) && is_safe_to_take(packet);
    } else if (plan.role != Role::router) {
        return false;
    } else if (packet.hop_limit == 0) {
        fault = "ttl";
    }
    if (fault)
        ledger.drop(frame.ticket, fault);
    else
        ledger.expect(frame.ticket, orr_time_add(now_ns(), ARP_PATIENCE_NS));
    return !fault;
}

void Stack::take(const Interface &at, VirtualNetDevice &device, const Frame &frame) {
    ethernet_t ethernet;
    arp_t arp;
    if (!ethernet_parse(frame.bytes, &ethernet) ||
        !(mac_is_group(ethernet.destination) || mac_equal(ethernet.destination, at.plan.mac)))
        return;
    if (ethernet.type == ETHERNET_ARP && arp_parse(ethernet.payload, &arp)) {
        ledger.deliver(frame, now_ns());
        if (!device.NeedsArp()) /* then it has no cache, and ns-3 does not check */
            return;
    } else if (ethernet.type != ETHERNET_IPV4 || !admits_ip(frame, ethernet.payload)) {
        return;
    }
    Mac48Address source;
    source.CopyFrom(ethernet.source.bytes);
    Ptr<Packet> packet = pack(frame, ETHERNET_HEADER_SIZE);
    device.Receive(packet, ethernet.type, source, device.GetAddress(), NetDevice::PACKET_HOST);
}

void Stack::emit(Interface &from, const Packet &packet, const Address &to, uint16_t type) const {
    std::vector<uint8_t> frame(ETHERNET_HEADER_SIZE + packet.GetSize());
    Mac48Address::ConvertFrom(to).CopyTo(frame.data());
    std::copy_n(from.plan.mac.bytes, MAC_SIZE, frame.data() + MAC_SIZE);
    wire_put16(frame.data() + 2 * MAC_SIZE, type);
    packet.CopyData(frame.data() + ETHERNET_HEADER_SIZE, packet.GetSize());
    std::vector<Ticket> forwarded = tickets_in(packet);
    if (forwarded.empty())
        from.network->originate(from, {frame.data(), frame.size()});
    else
        from.network->send(from, {{frame.data(), frame.size()}, forwarded[0]});
}

/* ns-3's own sources abort when a connection is refused. This one goes quiet. */
void Stack::generate(const TrafficPlan &traffic) {
    Ptr<Socket> socket = make_socket(node, traffic);
    socket->SetAllowBroadcast(true);
    socket->Bind();
    Simulator::Schedule(TimeStep(traffic.start_ns), [socket, &traffic] {
        socket->Connect(
            InetSocketAddress(Ipv4Address(ipv4_number(traffic.to_address)), traffic.port));
    });
    pace(traffic,
         [socket, &traffic](int64_t) { socket->Send(Create<Packet>(traffic.size_bytes)); });
}

void Stack::absorb(const TrafficPlan &traffic) {
    if (!sinks.emplace(traffic.tcp, traffic.port).second)
        return;
    Ptr<Socket> socket = make_socket(node, traffic);
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), traffic.port));
    socket->Listen();
    socket->SetAcceptCallback(
        MakeNullCallback<bool, Ptr<Socket>, const Address &>(),
        [](const Ptr<Socket> &accepted, const Address &) { discard_input(*accepted); });
}

} // namespace

std::unique_ptr<IpStack> make_ip_stack(const NodePlan &plan, std::deque<Interface> &interfaces,
                                       Ledger &ledger) {
    return std::make_unique<Stack>(plan, interfaces, ledger);
}

} // namespace orrery
