/* Joins an ns-3 program to an Orrery run.
 *
 *     orrery::Ns3Federate federate(argc, argv);
 *     ... build the topology ...
 *     federate.attach("left", devices.Get(0));
 *     federate.attach("right", devices.Get(1));
 *     return federate.run();
 *
 * ns-3's clock is the run's clock, and must keep its default resolution of a nanosecond. */
#ifndef ORRERY_NS3_H
#define ORRERY_NS3_H

#include <functional>
#include <memory>
#include <ns3/ptr.h>
#include <orrery.h>
#include <string>

namespace ns3 {
class NetDevice;
}

namespace orrery {

class Ns3Federate {
public:
    /* Joins as orr_join does, and seeds ns-3 from the scenario. Make it before any ns-3 object. */
    Ns3Federate(int argc, char **argv);
    ~Ns3Federate();
    Ns3Federate(const Ns3Federate &) = delete;
    Ns3Federate &operator=(const Ns3Federate &) = delete;

    /* For the rest of orrery.h: settings, further ports, metrics, orr_set_latency. */
    orr_federate_t *handle() const;

    /* Declares an Ethernet port whose frames the device sends, and which gets those it receives.
     * A device that lacks SendFrom, as a Wi-Fi station does, needs the guest's MAC address. */
    void attach(const std::string &port, const ns3::Ptr<ns3::NetDevice> &device);

    /* Calls the handler for each input on the port, as an ns-3 event at the input's time. */
    void on_input(const orr_port_t *port, std::function<void(const orr_event_t &)> handler);

    /* Sends from an ns-3 event, stamped delay_ns after it; event.time_ns is ignored. What is sent
     * in the very instant of an input is stamped at least 1 ns later. */
    void send(orr_event_t event, int64_t delay_ns = 0);

    /* Optional, for speed. By default any event may send, so each costs an exchange with the
     * time-keeper. The function gets the time of ns-3's next event, and returns one before which
     * nothing will be stamped unless an input comes. */
    void foresee(std::function<int64_t(int64_t next_event_ns)> earliest_output_ns);

    /* Takes the place of Simulator::Run and Simulator::Destroy. Calls `at_end` between the two, if
     * the run took place. Returns the exit status for the process. */
    int run(const std::function<void()> &at_end = nullptr);

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace orrery

#endif
