/* The power and energy of a node's radios. */
#ifndef ORRERY_NS3_POWER_METER_H
#define ORRERY_NS3_POWER_METER_H

#include <cstdint>
#include <functional>
#include <numeric>
#include <vector>

namespace orrery {

class PowerMeter {
public:
    /* Told each new total. */
    std::function<void(double power_w)> listener;

    /* How much later than a change the run may hear of it. A radio that starts to transmit in the
     * instant of an input sets this, as the signal would otherwise leave the bridge no latency. */
    int64_t lag_ns = 0;

    /* Before the run: adds a radio, and returns its number. */
    size_t add_radio(double power_w) {
        radios_w.push_back(power_w);
        return radios_w.size() - 1;
    }

    /* Changes what one radio draws. */
    void set(size_t radio, double power_w, int64_t now_ns) {
        if (radios_w[radio] == power_w)
            return;
        settled_j = energy_j(now_ns);
        settled_ns = now_ns;
        radios_w[radio] = power_w;
        if (listener)
            listener(total_w());
    }

    bool has_radios() const {
        return !radios_w.empty();
    }

    double total_w() const {
        return std::accumulate(radios_w.begin(), radios_w.end(), 0.0);
    }

    double energy_j(int64_t now_ns) const {
        constexpr double NS_PER_SECOND = 1e9;
        return settled_j + total_w() * static_cast<double>(now_ns - settled_ns) / NS_PER_SECOND;
    }

private:
    std::vector<double> radios_w;
    double settled_j = 0;
    int64_t settled_ns = 0;
};

} // namespace orrery

#endif
