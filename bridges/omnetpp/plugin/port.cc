#include "port.h"

#include "process.h"

#include <inet/common/ProtocolTag_m.h>
#include <inet/common/Simsignals.h>
#include <inet/common/packet/Packet.h>
#include <inet/linklayer/ethernet/common/EthernetMacHeader_m.h>
#include <inet/networklayer/common/NetworkInterface.h>

#include <memory>
#include <set>

using namespace omnetpp;

namespace orrery {
namespace {

constexpr size_t HEADER_SIZE = 14;
constexpr int FCS_SIZE = 4;
constexpr double SHORTEST_SIGNAL_BITS = 8 * (8 + 64); /* the preamble and the shortest frame */

/* Rides on a frame's contents, which INET shares among all its copies and keeps through routers.
 * So the transit ends exactly when the last copy does, even where INET tells of no drop. */
class TransitTag : public inet::TagBase {
public:
    std::shared_ptr<transit_t> transit;
    TransitTag *dup() const override {
        return new TransitTag(*this);
    }
};

transit_t *transitOf(const inet::Packet *packet) {
    if (packet->getTotalLength() == inet::b(0))
        return nullptr;
    auto tags = packet->peekAll()->getAllTags<TransitTag>();
    return tags.empty() ? nullptr : tags.front().getTag()->transit.get();
}

inet::Packet *packetOf(const entry_t &entry) {
    auto header = inet::makeShared<inet::EthernetMacHeader>();
    inet::MemoryInputStream fields(entry.frame.data, inet::B(HEADER_SIZE));
    header->setDest(fields.readMacAddress());
    header->setSrc(fields.readMacAddress());
    header->setTypeOrLength(fields.readUint16Be());

    /* A tag needs a byte to ride on. For a bare header, that is the first of the padding. */
    std::vector<uint8_t> bytes(entry.frame.data + HEADER_SIZE, entry.frame.data + entry.frame.size);
    bytes.resize(std::max<size_t>(bytes.size(), 1));
    auto contents = inet::makeShared<inet::BytesChunk>(bytes);
    contents->addTag<TransitTag>()->transit.reset(entry.transit,
                                                  [](transit_t *last) { transit_end(&last); });

    auto *packet = new inet::Packet("frame", header);
    packet->insertAtBack(contents);
    packet->insertAtBack(inet::makeShared<inet::EthernetFcs>());
    packet->addTag<inet::PacketProtocolTag>()->setProtocol(&inet::Protocol::ethernetMac);
    return packet;
}

bool isPromiscuous(const cComponent *mac) {
    return mac && mac->hasPar("promiscuous") && mac->par("promiscuous").boolValue();
}

/* Hears where in the network the ports' frames are dropped, or taken by a host of INET's. */
class Watcher : public cListener {
public:
    /* Of the interfaces of switches and nodes. INET stops if one is to send a frame to itself. */
    std::set<inet::MacAddress> relayAddresses;

    void receiveSignal(cComponent *source, simsignal_t signal, cObject *object,
                       cObject *details) override {
        auto *packet = dynamic_cast<inet::Packet *>(object);
        bool dropped = signal == inet::packetDroppedSignal;
        if (!packet || (!dropped && !reachedHost(source, signal, packet)))
            return;
        transit_t *transit = transitOf(packet);
        auto *drop = dynamic_cast<inet::PacketDropDetails *>(details);
        if (transit && dropped)
            transit_note_drop(transit, drop ? drop->getReason() : inet::OTHER_PACKET_DROP);
        else if (transit)
            coupling_reach_host(coupling(), transit, simTime().raw());
    }

private:
    /* IP hands a packet up only at its destination. ARP ends at the card that accepts it. */
    static bool reachedHost(cComponent *source, simsignal_t signal, const inet::Packet *packet) {
        if (signal == inet::packetSentToUpperSignal)
            return g_str_has_prefix(source->getClassName(), "inet::Ipv");
        const auto *protocol = packet->findTag<inet::PacketProtocolTag>().get();
        return protocol && protocol->getProtocol() == &inet::Protocol::ethernetMac &&
               !isPromiscuous(source) && packet->hasAtFront<inet::EthernetMacHeader>() &&
               packet->peekAtFront<inet::EthernetMacHeader>()->getTypeOrLength() ==
                   inet::ETHERTYPE_ARP;
    }
};

Watcher &watcher() {
    static Watcher only;
    return only;
}

} // namespace

Define_Module(Port);

void Port::setNode(size_t place) {
    node = place;
}

int64_t Port::hopTicks() const {
    cModule *parent = getParentModule();
    if (!parent->par("fixedCable").boolValue())
        return 0;
    cChannel *channel = parent->gate("ethg$i")->findIncomingTransmissionChannel();
    auto *cable = dynamic_cast<cDatarateChannel *>(channel);
    if (!cable || cable->getDatarate() <= 0)
        return channel ? 0 : ORR_NEVER;
    /* A tick less, in case INET rounds the other way. */
    int64_t sendingTicks = SimTime(SHORTEST_SIGNAL_BITS / cable->getDatarate()).raw() - 1;
    return cable->getDelay().raw() + std::max<int64_t>(sendingTicks, 0);
}

void Port::enter(const entry_t &entry) {
    Enter_Method_Silent();
    scheduleAt(SimTime::fromRaw(entry.time_ticks), packetOf(entry));
}

void Port::handleMessage(cMessage *message) {
    std::unique_ptr<inet::Packet> packet(check_and_cast<inet::Packet *>(message));
    if (!packet->isSelfMessage()) {
        auto bytes = packet->peekDataAt<inet::BytesChunk>(inet::b(0), packet->getDataLength() -
                                                                          inet::B(FCS_SIZE));
        span_t frame = {bytes->getBytes().data(), bytes->getBytes().size()};
        coupling_deliver(coupling(), node, frame, transitOf(packet.get()), simTime().raw());
    } else if (watcher().relayAddresses.count(
                   packet->peekAtFront<inet::EthernetMacHeader>()->getDest())) {
        transit_note_drop(transitOf(packet.get()), inet::NOT_ADDRESSED_TO_US);
    } else {
        send(packet.release(), "out");
    }
}

void watchNetwork(cModule *network) {
    cSimulation *simulation = network->getSimulation();
    for (int id = 0; id <= simulation->getLastComponentId(); id++) {
        auto *card = dynamic_cast<inet::NetworkInterface *>(simulation->getModule(id));
        if (card && isPromiscuous(card->getSubmodule("mac")))
            watcher().relayAddresses.insert(card->getMacAddress());
    }
    network->subscribe(inet::packetDroppedSignal, &watcher());
    network->subscribe(inet::packetSentToUpperSignal, &watcher());
    network->subscribe("rxPkOk", &watcher());
}

} // namespace orrery
