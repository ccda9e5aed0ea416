/* orrery-bridge-translate: between Ethernet and other links. See docs/bridges/translate.md. */
#include "settings.h"

#include "base/quantity.h"

/* Above zero, since a link that runs both ways is a cycle. */
#define DEFAULT_LATENCY_NS (10 * NS_PER_US)

typedef struct {
    orr_port_t *ethernet;
    orr_port_t *link;
} ports_t;

static void send_to_guest(void *ports, span_t frame) {
    orr_send_data(((ports_t *)ports)->ethernet, frame.data, frame.size);
}

static void send_to_link(void *ports, span_t bytes) {
    orr_send_data(((ports_t *)ports)->link, bytes.data, bytes.size);
}

static void run(orr_federate_t *self, translator_t *translator, const ports_t *ports) {
    orr_event_t event;
    while (orr_next(self, ORR_NEVER, &event)) {
        span_t bytes = {event.data, event.size};
        if (event.port == ports->ethernet)
            translator_from_guest(translator, event.time_ns, bytes);
        else
            translator_from_link(translator, event.time_ns, bytes);
    }
    translator_finish(translator, orr_until(self));
    translator_report(translator, self, "");
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    orr_setting_t *keys = orr_settings(self);
    ports_t ports;
    translation_t translation =
        translation_from_settings(keys, (translator_sink_t){send_to_guest, send_to_link, &ports});
    ports.ethernet = orr_duplex(self, "eth0", ORR_FRAME, "ethernet");
    ports.link = orr_duplex(self, "link", translation.port_type, translation.link_type);
    orr_set_lookahead(self, orr_as_duration(orr_get(keys, "latency"), DEFAULT_LATENCY_NS));

    if (orr_start(self))
        run(self, translation.translator, &ports);
    translator_destroy(&translation.translator);
    return orr_leave(&self);
}
