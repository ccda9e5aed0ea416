#include "gated_scheduler.h"

#include <ns3/event-impl.h>
#include <ns3/simulator.h>
#include <orrery.h>

using namespace ns3;

namespace orrery {

/* ns-3 makes its queue through a factory, and has one simulator to a process. */
static GatedScheduler::Gate current_gate;

void GatedScheduler::run(Gate gate) {
    ObjectFactory factory;
    factory.SetTypeId(GetTypeId());
    Simulator::SetScheduler(factory);
    current_gate = std::move(gate);
    Simulator::Run();
    current_gate = nullptr;
}

TypeId GatedScheduler::GetTypeId() {
    static TypeId type =
        TypeId("orrery::GatedScheduler").SetParent<Scheduler>().AddConstructor<GatedScheduler>();
    return type;
}

int64_t GatedScheduler::first_ns() const {
    return events.empty() ? ORR_NEVER : static_cast<int64_t>(events.begin()->first.m_ts);
}

int64_t GatedScheduler::first_live_ns() const {
    constexpr int MAX_SKIPPED = 32;
    int skipped = 0;
    for (const auto &[key, event] : events)
        if (!event->IsCancelled() || skipped++ == MAX_SKIPPED)
            return static_cast<int64_t>(key.m_ts);
    return ORR_NEVER;
}

void GatedScheduler::Insert(const Event &event) {
    events.emplace(event.key, event.impl);
}

/* The simulator's loop asks this before each event. */
bool GatedScheduler::IsEmpty() const {
    if (current_gate)
        current_gate(*this);
    return events.empty();
}

Scheduler::Event GatedScheduler::PeekNext() const {
    return {events.begin()->second, events.begin()->first};
}

Scheduler::Event GatedScheduler::RemoveNext() {
    Event event = PeekNext();
    events.erase(events.begin());
    return event;
}

void GatedScheduler::Remove(const Event &event) {
    events.erase(event.key);
}

} // namespace orrery
