/* An ns-3 event queue that asks leave before each event. */
#ifndef ORRERY_NS3_GATED_SCHEDULER_H
#define ORRERY_NS3_GATED_SCHEDULER_H

#include <functional>
#include <map>
#include <ns3/scheduler.h>

namespace orrery {

class GatedScheduler : public ns3::Scheduler {
public:
    /* Returns when the first event may run. It may schedule events, or stop the simulator. */
    using Gate = std::function<void(const GatedScheduler &)>;

    /* Runs the simulator on a queue of this kind, until it stops. */
    static void run(Gate gate);

    /* The time of the first event, or ORR_NEVER. */
    int64_t first_ns() const;

    /* A time before which all events are cancelled ones, or ORR_NEVER. */
    int64_t first_live_ns() const;

    static ns3::TypeId GetTypeId();
    void Insert(const Event &event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event &event) override;

private:
    std::map<EventKey, ns3::EventImpl *> events;
};

} // namespace orrery

#endif
