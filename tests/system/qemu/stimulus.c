/* Sends `events`, each {at: TIME} with `uart: TEXT` or `eth: SIZE` (a broadcast frame), and takes
 * in whatever comes back, so that the digest covers it. */
#include <glib.h>
#include <orrery.h>
#include <string.h>

enum { MAX_FRAME_BYTES = 4096, BROADCAST = 0xFF };

static GArray *read_events(orr_federate_t *self, const uint8_t *frame) {
    orr_port_t *uart = orr_duplex(self, "uart", ORR_BYTES, NULL);
    orr_port_t *eth = orr_duplex(self, "eth", ORR_FRAME, "ethernet");
    orr_setting_t *list = orr_get(orr_settings(self), "events");
    GArray *events = g_array_new(false, false, sizeof(orr_event_t));
    for (size_t i = 0; i < orr_list_size(list); i++) {
        orr_setting_t *item = orr_item(list, i);
        const char *text = orr_as_text(orr_get(item, "uart"), NULL);
        size_t frame_size = (size_t)orr_as_integer(orr_get(item, "eth"), 0, 1, MAX_FRAME_BYTES);
        orr_event_t event = {.time_ns = orr_as_duration(orr_require(item, "at"), 0),
                             .port = text ? uart : eth,
                             .data = text ? (const void *)text : frame,
                             .size = text ? strlen(text) : frame_size};
        g_array_append_val(events, event);
    }
    return events;
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    uint8_t frame[MAX_FRAME_BYTES];
    memset(frame, BROADCAST, sizeof frame);
    g_autoptr(GArray) events = read_events(self, frame);
    orr_set_lookahead(self, orr_until(self) + 1); /* all is sent before the first step */
    for (size_t i = 0; i < events->len; i++)
        orr_send(&g_array_index(events, orr_event_t, i));
    orr_event_t event;
    while (orr_next(self, ORR_NEVER, &event))
        continue;
    return orr_leave(&self);
}
