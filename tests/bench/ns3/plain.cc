/* The reference: one flow between two devices, in ns-3 alone, built with ns-3's own helpers.
 *
 *     plain-ns3 --medium=point-to-point|csma|ad-hoc|access-point --RngRun=N ...
 *
 * With --print it writes the time of each delivery, then the energy of each radio. */
#include <ns3/basic-energy-source-helper.h>
#include <ns3/command-line.h>
#include <ns3/csma-helper.h>
#include <ns3/mobility-helper.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/simulator.h>
#include <ns3/string.h>
#include <ns3/wifi-radio-energy-model-helper.h>
#include <ns3/yans-wifi-helper.h>

using namespace ns3;

constexpr int64_t STREAMS_PER_DEVICE = 1000; /* as in the bridge */
constexpr uint32_t ETHERNET_HEADER_SIZE = 14;
constexpr uint16_t ETHERNET_IPV4 = 0x0800;

struct Flow {
    uint32_t count = 0;
    uint32_t size = 0;
    Time start, gap;
};

static NetDeviceContainer make_line(const NodeContainer &nodes) {
    PointToPointHelper line;
    line.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    line.SetChannelAttribute("Delay", StringValue("100us"));
    return line.Install(nodes);
}

static NetDeviceContainer make_bus(const NodeContainer &nodes) {
    CsmaHelper bus;
    bus.SetChannelAttribute("DataRate", StringValue("100Mbps"));
    bus.SetChannelAttribute("Delay", StringValue("5us"));
    NetDeviceContainer devices = bus.Install(nodes);
    for (uint32_t i = 0; i < devices.GetN(); i++)
        bus.AssignStreams(devices.Get(i), STREAMS_PER_DEVICE * i);
    return devices;
}

/* The nodes stand 15 m apart in a row. A third is the access point. */
static NetDeviceContainer make_wifi(const NodeContainer &nodes) {
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "MinX", StringValue("0"), "DeltaX",
                                  StringValue("15"));
    mobility.Install(nodes);
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); i++) {
        const char *role = i == 2 ? "ns3::ApWifiMac" : "ns3::StaWifiMac";
        WifiMacHelper mac;
        mac.SetType(nodes.GetN() == 2 ? "ns3::AdhocWifiMac" : role, "Ssid", StringValue("net"));
        devices.Add(wifi.Install(phy, mac, nodes.Get(i)));
        wifi.AssignStreams(devices.Get(i), STREAMS_PER_DEVICE * i);
    }
    return devices;
}

static void send(const Flow &flow, const NetDeviceContainer &devices, uint32_t sent) {
    static const std::vector<uint8_t> payload(flow.size - ETHERNET_HEADER_SIZE);
    devices.Get(0)->Send(Create<Packet>(payload.data(), payload.size()),
                         devices.Get(1)->GetAddress(), ETHERNET_IPV4);
    if (sent + 1 < flow.count)
        Simulator::Schedule(flow.gap, [&flow, &devices, sent] { send(flow, devices, sent + 1); });
}

int main(int argc, char **argv) {
    std::string medium;
    Flow flow;
    Time until;
    bool print = false;
    CommandLine options;
    options.AddValue("medium", "what carries the flow", medium);
    options.AddValue("count", "frames", flow.count);
    options.AddValue("size", "bytes in a frame, with its Ethernet header", flow.size);
    options.AddValue("start", "time of the first frame", flow.start);
    options.AddValue("gap", "time between frames", flow.gap);
    options.AddValue("until", "end of the run", until);
    options.AddValue("print", "whether to write the results", print);
    options.Parse(argc, argv);

    NodeContainer nodes(medium == "access-point" ? 3 : 2);
    bool wired = medium == "point-to-point" || medium == "csma";
    NetDeviceContainer devices =
        wired ? (medium == "csma" ? make_bus(nodes) : make_line(nodes)) : make_wifi(nodes);
    DeviceEnergyModelContainer radios;
    if (print && !wired)
        radios =
            WifiRadioEnergyModelHelper().Install(devices, BasicEnergySourceHelper().Install(nodes));
    uint64_t delivered = 0;
    devices.Get(1)->SetReceiveCallback(
        [&](const Ptr<NetDevice> &, const Ptr<const Packet> &, uint16_t, const Address &) {
            delivered++;
            if (print)
                std::cout << "at " << Simulator::Now().GetNanoSeconds() << '\n';
            return true;
        });
    Simulator::Schedule(flow.start, [&] { send(flow, devices, 0); });
    Simulator::Stop(until);
    Simulator::Run();

    std::cout.precision(std::numeric_limits<double>::max_digits10);
    for (uint32_t i = 0; i < radios.GetN(); i++)
        std::cout << "energy " << radios.Get(i)->GetTotalEnergyConsumption() << '\n';
    std::cout << "delivered " << delivered << '\n';
    Simulator::Destroy();
}
