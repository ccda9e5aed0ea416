/* The benchmark's federates, on the public API. Each reports the steps a second that it saw.
 *
 *   step    sends a number each step, and reads those that come
 *   first   starts a token, and then does as `pass` does
 *   pass    passes on what comes, a step later by its link's delay
 *   source  sends a burst of messages each step
 *   sink    reads them, spending `work` loops on each
 */
#include "stopwatch.h"

#include <orrery.h>

typedef enum { STEP, FIRST, PASS, SOURCE, SINK } part_t;

static void take_step(part_t part, orr_port_t *output, int64_t step) {
    static const uint8_t MESSAGE[STREAM_BYTES];
    if (part == STEP)
        orr_send_real(output, (double)step);
    for (int i = 0; part == SOURCE && i < STREAM_MESSAGES; i++)
        orr_send_data(output, MESSAGE, sizeof MESSAGE);
}

/* A port for each link, and one for the recorder. Returns the output. */
static orr_port_t *declare_ports(orr_federate_t *self, orr_type_t type) {
    for (const char *const *name = orr_linked_ports(self); *name; name++)
        if ((*name)[0] == 'i')
            orr_input(self, *name, type, NULL);
    return orr_output(self, "out", type, NULL);
}

int main(int argc, char **argv) {
    static const char *const PARTS[] = {"step", "first", "pass", "source", "sink", NULL};
    orr_federate_t *self = orr_join(argc, argv);
    orr_setting_t *settings = orr_settings(self);
    part_t part = (part_t)orr_as_choice(orr_require(settings, "part"), PARTS, STEP);
    int64_t offset_ns = orr_as_duration(orr_get(settings, "offset"), 0);
    int64_t work = orr_as_integer(orr_get(settings, "work"), 0, 0, INT32_MAX);
    orr_port_t *output = declare_ports(self, part >= SOURCE ? ORR_BYTES : ORR_REAL);
    orr_port_t *progress = orr_output(self, "progress", ORR_INTEGER, NULL);

    stopwatch_t stopwatch = {.total_steps = orr_until(self) / STEP_NS};
    int64_t wake_ns = part == STEP || part == SOURCE ? offset_ns : ORR_NEVER;
    int64_t reported = -1;
    if (part == FIRST)
        orr_send_real(output, 0);
    orr_event_t event;
    while (orr_next(self, wake_ns, &event)) {
        int64_t step = event.time_ns / STEP_NS;
        if (step != reported) {
            reported = step;
            stopwatch_reach(&stopwatch, step);
            orr_send_integer(progress, step);
        }
        if (!event.port) {
            take_step(part, output, step);
            wake_ns += STEP_NS;
        } else if (part == FIRST || part == PASS) {
            orr_send_real(output, event.real + 1);
        }
        for (volatile int64_t i = 0; i < work; i++)
            continue;
    }
    orr_metric(self, stopwatch_rate(&stopwatch), "steps_per_s");
    return orr_leave(&self);
}
