/* A host for tests. It sends `frames: [{at: TIME, hex: BYTES}, ...]` on eth0, and prints each frame
 * that it receives as "got NANOSECONDS BYTES". */
#include <glib.h>
#include <inttypes.h>
#include <orrery.h>
#include <stdio.h>
#include <string.h>

static void send_frame(orr_port_t *port, int64_t time_ns, const char *hex) {
    size_t size = strlen(hex) / 2;
    g_autofree uint8_t *bytes = g_malloc(size + 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] =
            (uint8_t)(g_ascii_xdigit_value(hex[2 * i]) * 16 + g_ascii_xdigit_value(hex[2 * i + 1]));
    orr_send(&(orr_event_t){.time_ns = time_ns, .port = port, .data = bytes, .size = size});
}

static void print_frame(const orr_event_t *event) {
    printf("got %" PRId64 " ", event->time_ns);
    for (size_t i = 0; i < event->size; i++)
        printf("%02x", ((const uint8_t *)event->data)[i]);
    printf("\n");
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    orr_port_t *eth0 = orr_duplex(self, "eth0", ORR_FRAME, "ethernet");
    orr_setting_t *frames = orr_get(orr_settings(self), "frames");
    size_t count = orr_list_size(frames);
    g_autofree int64_t *times_ns = g_new(int64_t, count);
    g_autofree const char **hex = g_new(const char *, count);
    for (size_t i = 0; i < count; i++) {
        times_ns[i] = orr_as_duration(orr_require(orr_item(frames, i), "at"), 0);
        hex[i] = orr_as_text(orr_require(orr_item(frames, i), "hex"), "");
    }
    for (size_t i = 0; i < count; i++)
        send_frame(eth0, times_ns[i], hex[i]);

    orr_event_t event;
    while (orr_next(self, ORR_NEVER, &event))
        print_frame(&event);
    return orr_leave(&self);
}
