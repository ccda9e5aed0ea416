/* Follows each packet from where it enters ns-3 to its fate, for the flow statistics. */
#ifndef ORRERY_NS3_LEDGER_H
#define ORRERY_NS3_LEDGER_H

#include "kit/flows/flows.h"

#include <map>

namespace orrery {

/* Travels with a packet and all its copies. */
struct Ticket {
    uint64_t number;
    int64_t sent_ns;
    flow_t *flow;
};

struct Frame {
    span_t bytes;
    Ticket ticket;
};

class Ledger {
public:
    /* Past this many packets with no known fate, the oldest counts as lost. */
    static constexpr size_t MAX_OPEN = 131072;

    explicit Ledger(int64_t until_ns);
    ~Ledger();
    Ledger(const Ledger &) = delete;
    Ledger &operator=(const Ledger &) = delete;

    /* Counts a packet as sent. */
    Ticket open(flow_key_t key, int64_t now_ns);

    /* Counts an arrival. One of a packet that has a fate already counts as sent once more. */
    void deliver(const Frame &frame, int64_t now_ns);

    /* Counts a drop, unless the packet has a fate already. */
    void drop(const Ticket &ticket, const char *cause);

    /* Radios lose packets without a word. If the run reaches deadline_ns, and ends with no more
     * news of this packet, it counts as lost. ORR_NEVER withdraws a deadline. */
    void expect(const Ticket &ticket, int64_t deadline_ns);

    /* At the end of the run: counts the overdue packets, and sets the metrics. */
    void report(orr_federate_t *federate);

    /* The number of packets with no known fate. */
    size_t open_count() const;

private:
    struct Entry {
        flow_t *flow;
        int64_t deadline_ns;
    };
    flows_t *flows;
    std::map<uint64_t, Entry> entries;
    uint64_t issued = 0;
};

} // namespace orrery

#endif
