#include "ledger.h"

namespace orrery {

Ledger::Ledger(int64_t until_ns) : flows(flows_new(until_ns)) {}

Ledger::~Ledger() {
    flows_destroy(&flows);
}

Ticket Ledger::open(flow_key_t key, int64_t now_ns) {
    if (entries.size() == MAX_OPEN) {
        flow_dropped(entries.begin()->second.flow, "lost");
        entries.erase(entries.begin());
    }
    Ticket ticket = {issued++, now_ns, flows_find(flows, key)};
    flow_sent(ticket.flow);
    entries.emplace_hint(entries.end(), ticket.number, Entry{ticket.flow, ORR_NEVER});
    return ticket;
}

void Ledger::deliver(const Frame &frame, int64_t now_ns) {
    if (entries.erase(frame.ticket.number) == 0)
        flow_sent(frame.ticket.flow);
    flow_delivered(frame.ticket.flow, frame.bytes.size, frame.ticket.sent_ns, now_ns);
}

void Ledger::drop(const Ticket &ticket, const char *cause) {
    if (entries.erase(ticket.number) > 0)
        flow_dropped(ticket.flow, cause);
}

void Ledger::expect(const Ticket &ticket, int64_t deadline_ns) {
    auto entry = entries.find(ticket.number);
    if (entry != entries.end())
        entry->second.deadline_ns = deadline_ns;
}

void Ledger::report(orr_federate_t *federate) {
    for (const auto &[number, entry] : entries)
        if (entry.deadline_ns <= orr_until(federate))
            flow_dropped(entry.flow, "lost");
    entries.clear();
    flows_report(flows, federate);
}

size_t Ledger::open_count() const {
    return entries.size();
}

} // namespace orrery
