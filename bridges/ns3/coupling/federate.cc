/* At any instant, ns-3's own events come before the inputs. So ns-3 may run up to and including
 * the horizon, and the federate wakes 1 ns before its next event. That is a lookahead of 1 ns,
 * which breaks cycles of links and shifts no event. */
#include "orrery-ns3.h"

#include "gated_scheduler.h"

#include <ns3/mac48-address.h>
#include <ns3/net-device.h>
#include <ns3/rng-seed-manager.h>
#include <ns3/simulator.h>
#include <utility>

using namespace ns3;

namespace orrery {

constexpr int64_t LOOKAHEAD_NS = 1;
constexpr int EVENTS_PER_TURN = 1024; /* then outputs are handed over, however far the horizon */
constexpr size_t SOURCE_AT = 6, TYPE_AT = 12, HEADER_SIZE = 14;
constexpr unsigned LEAST_TYPE = 0x0600; /* less is a length, which ns-3 believes unchecked */

struct Ns3Federate::State {
    orr_federate_t *federate = nullptr;
    std::map<const orr_port_t *, std::function<void(const orr_event_t &)>> handlers;
    std::map<std::string, uint64_t> refused; /* frames, by cause */
    std::function<int64_t(int64_t)> earliest_output_ns = [](int64_t event_ns) { return event_ns; };
    bool running = false;
    int64_t limit_ns = 0; /* ns-3 may run through this instant */
    int events_left = EVENTS_PER_TURN;
    orr_event_t waiting = {}; /* an input that ns-3 has yet to reach, if it has a port */
    int64_t last_input_ns = -1;

    void gate(const GatedScheduler &queue);
    bool may_run(int64_t event_ns);
    void advance(int64_t next_event_ns);
    void release_input();
    void inject(NetDevice &device, const uint8_t *frame, size_t size);
};

void Ns3Federate::State::gate(const GatedScheduler &queue) {
    while (running) {
        if (!waiting.port && !may_run(queue.first_ns())) {
            advance(queue.first_live_ns());
            continue;
        }
        if (waiting.port && queue.first_ns() > waiting.time_ns)
            release_input();
        return;
    }
}

bool Ns3Federate::State::may_run(int64_t event_ns) {
    return event_ns <= limit_ns && (events_left-- > 0 || event_ns <= orr_now(federate));
}

void Ns3Federate::State::advance(int64_t next_event_ns) {
    int64_t until_ns = orr_until(federate);
    int64_t wake_ns = ORR_NEVER;
    if (next_event_ns <= until_ns)
        wake_ns = std::max(std::min(earliest_output_ns(next_event_ns), until_ns) - LOOKAHEAD_NS,
                           orr_now(federate));
    running = orr_next(federate, wake_ns, &waiting);
    if (!running) {
        Simulator::Stop();
        return;
    }
    limit_ns = std::min(orr_horizon(federate), until_ns);
    events_left = EVENTS_PER_TURN;
}

/* The input's event is the next to run, so its data need not be copied. */
void Ns3Federate::State::release_input() {
    orr_event_t input = std::exchange(waiting, {});
    last_input_ns = input.time_ns;
    Simulator::ScheduleWithContext(Simulator::NO_CONTEXT,
                                   TimeStep(input.time_ns) - Simulator::Now(), [this, input] {
                                       auto handler = handlers.find(input.port);
                                       if (handler != handlers.end())
                                           handler->second(input);
                                   });
}

void Ns3Federate::State::inject(NetDevice &device, const uint8_t *frame, size_t size) {
    if (size < HEADER_SIZE || size - HEADER_SIZE > device.GetMtu()) {
        refused[size < HEADER_SIZE ? "runt" : "oversized"]++;
        return;
    }
    auto type = static_cast<uint16_t>(frame[TYPE_AT] << 8 | frame[TYPE_AT + 1]);
    if (type < LEAST_TYPE) {
        refused["unsupported"]++;
        return;
    }
    Mac48Address to;
    Mac48Address from;
    to.CopyFrom(frame);
    from.CopyFrom(frame + SOURCE_AT);
    Ptr<Packet> packet = Create<Packet>(frame + HEADER_SIZE, size - HEADER_SIZE);
    if (device.SupportsSendFrom())
        device.SendFrom(packet, from, to, type);
    else
        device.Send(packet, to, type);
}

static std::vector<uint8_t> frame_of(const Packet &packet, uint16_t type, const Address &from,
                                     const Address &to) {
    std::vector<uint8_t> frame(HEADER_SIZE + packet.GetSize());
    Mac48Address::ConvertFrom(to).CopyTo(frame.data());
    Mac48Address::ConvertFrom(from).CopyTo(frame.data() + SOURCE_AT);
    frame[TYPE_AT] = static_cast<uint8_t>(type >> 8);
    frame[TYPE_AT + 1] = static_cast<uint8_t>(type);
    packet.CopyData(frame.data() + HEADER_SIZE, packet.GetSize());
    return frame;
}

Ns3Federate::Ns3Federate(int argc, char **argv) : state(std::make_unique<State>()) {
    state->federate = orr_join(argc, argv);
    orr_set_lookahead(state->federate, LOOKAHEAD_NS);
    constexpr int SPARE_BITS = 16; /* the rest fit a metric exactly */
    RngSeedManager::SetRun(orr_seed(state->federate) >> SPARE_BITS);
}

Ns3Federate::~Ns3Federate() {
    if (state->federate)
        orr_leave(&state->federate);
}

orr_federate_t *Ns3Federate::handle() const {
    return state->federate;
}

void Ns3Federate::attach(const std::string &name, const Ptr<NetDevice> &device) {
    if (!Mac48Address::IsMatchingType(device->GetAddress())) {
        orr_fail(handle(), "the device for '%s' has no 48-bit address", name.c_str());
        return;
    }
    orr_port_t *port = orr_duplex(handle(), name.c_str(), ORR_FRAME, "ethernet");
    on_input(port, [this, device](const orr_event_t &event) {
        state->inject(*device, static_cast<const uint8_t *>(event.data), event.size);
    });
    device->SetPromiscReceiveCallback(
        [this, port](const Ptr<NetDevice> &receiver, const Ptr<const Packet> &packet, uint16_t type,
                     const Address &from, const Address &to, NetDevice::PacketType kind) {
            if (kind == NetDevice::PACKET_OTHERHOST && !receiver->SupportsSendFrom())
                return false;
            std::vector<uint8_t> frame = frame_of(*packet, type, from, to);
            send({0, port, 0, 0, false, frame.data(), frame.size()});
            return true;
        });
}

void Ns3Federate::on_input(const orr_port_t *port,
                           std::function<void(const orr_event_t &)> handler) {
    state->handlers[port] = std::move(handler);
}

void Ns3Federate::send(orr_event_t event, int64_t delay_ns) {
    if (!state->running)
        return;
    event.time_ns = orr_time_add(Simulator::Now().GetTimeStep(), delay_ns);
    if (event.time_ns == state->last_input_ns)
        event.time_ns += LOOKAHEAD_NS;
    orr_send(&event);
}

void Ns3Federate::foresee(std::function<int64_t(int64_t next_event_ns)> earliest_output_ns) {
    state->earliest_output_ns = std::move(earliest_output_ns);
}

int Ns3Federate::run(const std::function<void()> &at_end) {
    if (Time::GetResolution() != Time::NS)
        orr_fail(handle(), "ns-3's time resolution must be a nanosecond");
    state->running = orr_start(handle());
    if (state->running) {
        /* So that ns-3's clock reads `until` at the end. */
        Simulator::Schedule(TimeStep(orr_until(handle())), [] {});
        GatedScheduler::run([this](const GatedScheduler &queue) { state->gate(queue); });
        state->running = false;
        orr_metric(handle(), static_cast<double>(RngSeedManager::GetRun()), "rng_run");
        for (const auto &[cause, count] : state->refused)
            orr_metric(handle(), static_cast<double>(count), "dropped_by/%s", cause.c_str());
        if (at_end)
            at_end();
    }
    state->handlers.clear();
    Simulator::Destroy();
    return orr_leave(&state->federate);
}

} // namespace orrery
