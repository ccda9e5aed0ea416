#include "stepper.h"

#include <glib.h>

/* Only orr_next passes on what was sent, so it is called this often under a far horizon. */
enum { MAX_EVENTS_IN_A_ROW = 4096 };

struct stepper {
    orr_federate_t *federate;
    int64_t ticks_per_ns;
    int64_t hop_ticks;
    int64_t safe_ns;   /* events up to this time may run */
    orr_event_t input; /* has a port while it waits for the events before it */
    bool over;
    unsigned events_in_a_row;
};

stepper_t *stepper_new(orr_federate_t *federate, int64_t ticks_per_ns, int64_t hop_ticks) {
    stepper_t *self = g_new(stepper_t, 1);
    *self = (stepper_t){.federate = federate, .ticks_per_ns = ticks_per_ns, .hop_ticks = hop_ticks};
    return self;
}

void stepper_destroy(stepper_t **self) {
    g_clear_pointer(self, g_free);
}

int64_t stepper_ns(const stepper_t *self, int64_t time_ticks) {
    if (time_ticks == ORR_NEVER)
        return ORR_NEVER;
    return time_ticks / self->ticks_per_ns + (time_ticks % self->ticks_per_ns != 0);
}

static int64_t wake_ns(const stepper_t *self, const agenda_t *agenda) {
    int64_t in_a_node_ticks = agenda->first_in_a_node_ticks();
    int64_t after_a_hop_ticks = orr_time_add(agenda->first_ticks, self->hop_ticks);
    int64_t output_ns = stepper_ns(self, MIN(in_a_node_ticks, after_a_hop_ticks));
    if (output_ns == ORR_NEVER)
        return ORR_NEVER;
    return MAX(orr_now(self->federate), output_ns - STEPPER_LOOKAHEAD_NS);
}

static void wait_for_time(stepper_t *self, const agenda_t *agenda) {
    int64_t until_ns = orr_until(self->federate);
    self->events_in_a_row = 0;
    self->over = !orr_next(self->federate, wake_ns(self, agenda), &self->input);
    if (self->over)
        self->safe_ns = until_ns; /* what is left can send nothing within the run */
    else if (self->input.port)
        self->safe_ns = self->input.time_ns;
    else
        self->safe_ns = MIN(orr_horizon(self->federate), until_ns);
}

step_t stepper_next(stepper_t *self, const agenda_t *agenda, orr_event_t *input) {
    int64_t first_ns = stepper_ns(self, agenda->first_ticks);
    while (!orr_error(self->federate)) {
        bool may_wait = !self->over && !self->input.port;
        bool wait_is_due = may_wait && self->events_in_a_row >= MAX_EVENTS_IN_A_ROW;
        /* The events of time 0 run before the first orr_next, where the lookahead does not hold. */
        if (first_ns <= self->safe_ns && (!wait_is_due || first_ns == 0)) {
            self->events_in_a_row++;
            return STEP_EVENT;
        }
        if (self->over)
            break;
        if (self->input.port) {
            *input = self->input;
            self->input.port = NULL;
            return STEP_INPUT;
        }
        wait_for_time(self, agenda);
    }
    return STEP_END;
}
