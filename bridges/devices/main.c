/* orrery-bridge-devices: many modelled UDP devices. See docs/bridges/devices.md. */
#include "fleet.h"

#include "base/quantity.h"

typedef struct {
    orr_port_t *eth0;
    orr_port_t *sent;
    orr_port_t *answered;
    orr_port_t *round_trip;
    orr_port_t *replied;
} ports_t;

static ports_t declare_ports(orr_federate_t *self) {
    ports_t ports;
    ports.eth0 = orr_duplex(self, "eth0", ORR_FRAME, "ethernet");
    ports.sent = orr_output(self, "sent", ORR_INTEGER, NULL);
    ports.answered = orr_output(self, "answered", ORR_INTEGER, NULL);
    ports.round_trip = orr_output(self, "round_trip", ORR_REAL, "s");
    ports.replied = orr_output(self, "replied", ORR_INTEGER, NULL);
    return ports;
}

static void send_frame(void *port, span_t frame) {
    orr_send_data(port, frame.data, frame.size);
}

static void publish_changes(const ports_t *ports, progress_t before, progress_t now) {
    if (now.sent != before.sent)
        orr_send_integer(ports->sent, now.sent);
    if (now.answered != before.answered) {
        orr_send_integer(ports->answered, now.answered);
        orr_send_real(ports->round_trip, (double)now.last_round_trip_ns / NS_PER_S);
    }
    if (now.replied != before.replied)
        orr_send_integer(ports->replied, now.replied);
}

static void run(orr_federate_t *self, const settings_t *settings, const ports_t *ports) {
    fleet_t *fleet = fleet_new(settings, send_frame, ports->eth0);
    orr_send_integer(ports->sent, 0);
    orr_send_integer(ports->answered, 0);
    orr_send_integer(ports->replied, 0);

    orr_event_t event;
    while (orr_next(self, fleet_wake_ns(fleet), &event)) {
        progress_t before = fleet_progress(fleet);
        if (event.port)
            fleet_receive(fleet, (span_t){event.data, event.size}, event.time_ns);
        else
            fleet_wake(fleet, event.time_ns);
        publish_changes(ports, before, fleet_progress(fleet));
    }
    fleet_report(fleet, self);
    fleet_destroy(&fleet);
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    settings_t settings = settings_read(self);
    ports_t ports = declare_ports(self);
    if (orr_start(self))
        run(self, &settings, &ports);
    settings_clear(&settings);
    return orr_leave(&self);
}
