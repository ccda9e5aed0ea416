#include "coupling.h"

#include "binding.h"
#include "complaint.h"

struct coupling {
    orr_federate_t *federate;
    model_t *model;
    binding_t *binding;
    stepper_t *stepper; /* NULL unless the run has started */
    flows_t *flows;
    GByteArray *frame; /* the one that is entering or leaving */
    uint64_t received;
    uint64_t originated;
    bool over;
};

coupling_t *coupling_join(void) {
    coupling_t *self = g_new0(coupling_t, 1);
    self->federate = orr_join(0, NULL);
    self->model = model_read(self->federate);
    self->flows = flows_new(orr_until(self->federate));
    self->frame = g_byte_array_new();
    return self;
}

void coupling_start(coupling_t *self, const survey_t *survey) {
    self->binding = binding_new(self->federate, self->model, survey);
    if (self->binding && orr_start(self->federate))
        self->stepper =
            stepper_new(self->federate, self->binding->ticks_per_ns, self->binding->hop_ticks);
}

static uint8_t *copy_frame(coupling_t *self, const void *data, size_t size) {
    g_byte_array_set_size(self->frame, 0);
    return g_byte_array_append(self->frame, data, (guint)size)->data;
}

static bool admit(coupling_t *self, const orr_event_t *input, entry_t *entry) {
    self->received++;
    uint8_t *frame = copy_frame(self, input->data, input->size);
    *entry = (entry_t){
        .node = g_array_index(self->binding->node_of_port, size_t, orr_port_index(input->port)),
        .time_ticks = input->time_ns * self->binding->ticks_per_ns,
        .frame = {frame, input->size},
        .transit = transit_begin(self->flows, frame, input->size, input->time_ns)};
    return entry->transit != NULL;
}

/* This comes before OMNeT++ deletes the network, which would end the frames still in flight. */
static void report(coupling_t *self) {
    orr_metric(self->federate, (double)self->received, "frames/received");
    orr_metric(self->federate, (double)self->originated, "frames/originated");
    flows_report(self->flows, self->federate);
}

step_t coupling_step(coupling_t *self, const agenda_t *agenda, entry_t *entry) {
    step_t step;
    orr_event_t input;
    do
        step = self->stepper ? stepper_next(self->stepper, agenda, &input) : STEP_END;
    while (step == STEP_INPUT && !admit(self, &input, entry));
    if (step == STEP_END) {
        self->over = true;
        report(self);
        bool completed = self->stepper && !orr_error(self->federate);
        entry->time_ticks = completed ? orr_until(self->federate) * self->binding->ticks_per_ns : 0;
    }
    return step;
}

void coupling_deliver(coupling_t *self, size_t node, span_t frame, transit_t *transit,
                      int64_t time_ticks) {
    orr_port_t *port = self->binding->port_of_node->pdata[node];
    if (!port)
        return;
    int64_t time_ns = stepper_ns(self->stepper, time_ticks);
    uint8_t *bytes = copy_frame(self, frame.data, frame.size);
    if (!transit || !transit_leave(transit, bytes, &frame.size, time_ns))
        self->originated++;
    orr_send(&(orr_event_t){.time_ns = time_ns, .port = port, .data = bytes, .size = frame.size});
}

void coupling_reach_host(coupling_t *self, transit_t *transit, int64_t time_ticks) {
    transit_reach_host(transit, stepper_ns(self->stepper, time_ticks));
}

int coupling_leave(coupling_t **self, const char *errors) {
    coupling_t *coupling = g_steal_pointer(self);
    g_autofree char *complaint = complaint_find(errors);
    if (complaint)
        orr_fail(coupling->federate, "OMNeT++: %s", complaint);
    else if (!coupling->over)
        orr_fail(coupling->federate, "OMNeT++ ended its simulation early; logs/%s.log says why",
                 orr_name(coupling->federate));
    int status = orr_leave(&coupling->federate);
    model_destroy(&coupling->model);
    binding_destroy(&coupling->binding);
    stepper_destroy(&coupling->stepper);
    flows_destroy(&coupling->flows);
    g_byte_array_unref(coupling->frame);
    g_free(coupling);
    return status;
}
