/* Point-to-point lines and CSMA buses. */
#include "networks/network.h"

#include "kit/frames/ethernet.h"

#include <ns3/csma-channel.h>
#include <ns3/csma-net-device.h>
#include <ns3/error-model.h>
#include <ns3/object-factory.h>
#include <ns3/point-to-point-channel.h>
#include <ns3/point-to-point-net-device.h>
#include <ns3/queue.h>

using namespace ns3;

namespace orrery {
namespace {

class Wired : public Network {
public:
    Wired(const NetworkPlan &network_plan, Site &shared) : Network(network_plan, shared) {
        if (plan.medium == Medium::csma)
            bus = CreateObject<CsmaChannel>();
        else
            line = CreateObject<PointToPointChannel>();
    }

    int64_t latency_ns() const override;

    bool needs_arp() const override {
        return bus || plan.stack_count < 2;
    }

private:
    Ptr<CsmaChannel> bus; /* one of these two */
    Ptr<PointToPointChannel> line;
    std::vector<Ptr<NetDevice>> devices;

    template <typename Device, typename Wire>
    Ptr<NetDevice> make_device(Interface &interface, const Ptr<Wire> &wire);
    void watch(Interface &interface, NetDevice &device);
    void install(Interface &interface) override;

    void transmit(Interface &from, const Frame &frame) override {
        devices[from.slot]->Send(pack(frame, ETHERNET_HEADER_SIZE), Mac48Address::GetBroadcast(),
                                 ETHERNET_IPV4);
    }

    size_t mtu(const Interface &from) const override {
        return devices[from.slot]->GetMtu();
    }
};

template <typename Device, typename Wire>
Ptr<NetDevice> Wired::make_device(Interface &interface, const Ptr<Wire> &wire) {
    auto device = CreateObject<Device>();
    device->SetAddress(Mac48Address::Allocate());
    device->SetQueue(ObjectFactory("ns3::DropTailQueue<Packet>").Create<Queue<Packet>>());
    interface.node->AddDevice(device);
    device->Attach(wire);
    if (plan.loss > 0) {
        auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(plan.loss);
        errors->AssignStreams(interface.first_stream() + 1);
        device->SetReceiveErrorModel(errors);
    }
    return device;
}

void Wired::install(Interface &interface) {
    Ptr<NetDevice> device = bus ? make_device<CsmaNetDevice>(interface, bus)
                                : make_device<PointToPointNetDevice>(interface, line);
    if (bus)
        StaticCast<CsmaNetDevice>(device)->AssignStreams(interface.first_stream());
    devices.push_back(device);
    watch(interface, *device);
}

void Wired::watch(Interface &interface, NetDevice &device) {
    using Received = const Ptr<const Packet> &;
    device.SetReceiveCallback(
        [this, &interface](const Ptr<NetDevice> &, Received packet, uint16_t, const Address &) {
            std::vector<uint8_t> storage;
            Frame frame;
            if (unpack(*packet, storage, frame) && (line || concerns(interface, frame.bytes)))
                arrive(interface, frame);
            return true;
        });
    trace<Ptr<const Packet>>(device, "PhyRxDrop", [this, &interface](Received packet) {
        std::vector<uint8_t> storage;
        Frame frame;
        if (unpack(*packet, storage, frame) && (line || concerns(interface, frame.bytes)))
            site.ledger.drop(frame.ticket, "loss");
    });
    trace<Ptr<const Packet>>(device, "MacTxDrop",
                             [this](Received packet) { drop(*packet, "queue"); });
    trace<Ptr<const Packet>>(device, "PhyTxDrop",
                             [this](Received packet) { drop(*packet, "busy"); });
}

int64_t Wired::latency_ns() const {
    constexpr uint32_t LEAST_CSMA_BYTES = 64, LEAST_PPP_BYTES = 3;
    if (bus)
        return (bus->GetDelay() + bus->GetDataRate().CalculateBytesTxTime(LEAST_CSMA_BYTES))
            .GetTimeStep();
    TimeValue delay;
    line->GetAttribute("Delay", delay);
    Time sending = Time::Max();
    for (const Ptr<NetDevice> &device : devices) {
        DataRateValue rate;
        device->GetAttribute("DataRate", rate);
        sending = Min(sending, rate.Get().CalculateBytesTxTime(LEAST_PPP_BYTES));
    }
    return (delay.Get() + sending).GetTimeStep();
}

} // namespace

std::unique_ptr<Network> make_wired(const NetworkPlan &plan, Site &site) {
    return std::make_unique<Wired>(plan, site);
}

} // namespace orrery
