/* One end of a link of any `type`, for tests. It sends the lines "NANOSECONDS BASE64" of `file` on
 * its port `end`, and prints what it receives in the same form. */
#include <glib.h>
#include <inttypes.h>
#include <orrery.h>
#include <stdio.h>

static void play(orr_port_t *port, const char *path) {
    g_autofree char *text = NULL;
    if (!path || !g_file_get_contents(path, &text, NULL, NULL))
        return;
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);
    for (char **line = lines; *line && **line; line++) {
        char *encoded;
        orr_event_t event = {.time_ns = g_ascii_strtoll(*line, &encoded, 10), .port = port};
        g_autofree guchar *bytes = g_base64_decode(encoded, &event.size);
        event.data = bytes;
        orr_send(&event);
    }
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    const char *type = orr_as_text(orr_require(orr_settings(self), "type"), "");
    orr_port_t *port = g_str_equal(type, "slip") ? orr_duplex(self, "end", ORR_BYTES, NULL)
                                                 : orr_duplex(self, "end", ORR_FRAME, type);
    play(port, orr_as_path(orr_require(orr_settings(self), "file")));
    for (orr_event_t event; orr_next(self, ORR_NEVER, &event);) {
        g_autofree char *encoded = g_base64_encode(event.data, event.size);
        printf("%" PRId64 " %s\n", event.time_ns, encoded);
    }
    return orr_leave(&self);
}
