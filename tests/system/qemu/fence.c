/* Sends nothing, but might. Linked in a cycle with a guest, it makes the guest's horizons fall at
 * odd times, about `gap` apart. */
#include <glib.h>
#include <orrery.h>

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    int64_t gap_ns = orr_as_duration(orr_require(orr_settings(self), "gap"), 1);
    orr_input(self, "in", ORR_REAL, NULL);
    orr_output(self, "out", ORR_REAL, NULL);
    orr_set_lookahead(self, gap_ns);

    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)gap_ns);
    int64_t wake_ns = 0;
    orr_event_t event;
    while (orr_next(self, wake_ns, &event))
        if (!event.port)
            wake_ns += 1 + (int64_t)(g_rand_double(random) * 2 * (double)gap_ns);
    return orr_leave(&self);
}
