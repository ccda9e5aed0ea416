#include "simulation.h"

#include "base/quantity.h"
#include "crash.h"
#include "parameters.h"
#include "ports.h"
#include "steps.h"

struct simulation {
    orr_federate_t *federate;
    const char *file; /* as the scenario names it */
    bool debug;
    fmu_t *fmu;
    parameters_t *parameters;
    ports_t *ports;
    instance_t *instance;
    steps_t steps;
    int64_t steps_taken;
    int64_t time_ns; /* the FMU's, where the next step starts */
};

static fmu_t *open_fmu(orr_setting_t *setting) {
    const char *path = orr_as_path(setting);
    if (!path)
        return NULL;
    g_autoptr(GError) error = NULL;
    fmu_t *fmu = fmu_open(path, &error);
    if (!fmu)
        orr_reject(setting, "%s: %s", orr_as_text(setting, path), error->message);
    return fmu;
}

static void plan_steps(simulation_t *self, const description_t *description) {
    orr_setting_t *settings = orr_settings(self->federate);
    orr_setting_t *step = (description->default_step_ns ? orr_get : orr_require)(settings, "step");
    orr_period_t fallback = {MAX(description->default_step_ns, 1), 1};
    int64_t until_ns = orr_until(self->federate);
    self->steps = steps_plan(orr_as_period(step, fallback), until_ns, description->varies_step);
    char end[QUANTITY_TEXT_SIZE];
    if (self->steps.end_ns < until_ns)
        orr_warn_at(step ? step : settings,
                    "the step does not divide `until`, and %s takes steps of only one size, so its "
                    "last outputs are those at %s",
                    self->file, quantity_format_duration(self->steps.end_ns, end));
    orr_set_lookahead(self->federate, steps_shortest_ns(&self->steps));
}

simulation_t *simulation_new(orr_federate_t *federate) {
    simulation_t *self = g_new0(simulation_t, 1);
    self->federate = federate;
    orr_setting_t *settings = orr_settings(federate);
    orr_setting_t *parameters = orr_get(settings, "parameters");
    self->debug = orr_as_bool(orr_get(settings, "debug"), false);
    orr_setting_t *file = orr_require(settings, "fmu");
    self->file = orr_as_text(file, "");
    self->fmu = open_fmu(file);
    if (self->fmu) {
        const description_t *description = fmu_description(self->fmu);
        plan_steps(self, description);
        self->parameters = parameters_read(parameters, description);
        self->ports = ports_declare(federate, description);
    }
    return self;
}

void simulation_destroy(simulation_t **self) {
    if (!*self)
        return;
    instance_destroy(&(*self)->instance);
    ports_destroy(&(*self)->ports);
    parameters_destroy(&(*self)->parameters);
    fmu_close(&(*self)->fmu);
    g_clear_pointer(self, g_free);
}

static bool initialise(simulation_t *self, GError **error) {
    if (!fmu_unpack(self->fmu, error))
        return false;
    crash_watch();
    self->instance = instance_new(self->fmu, orr_name(self->federate), self->debug, error);
    return self->instance && parameters_apply(self->parameters, self->instance, false, error) &&
           instance_begin_initialisation(self->instance, steps_stop_s(&self->steps), error) &&
           parameters_apply(self->parameters, self->instance, true, error) &&
           instance_end_initialisation(self->instance, error) &&
           ports_send_initial(self->ports, self->instance, error);
}

/* Gathers inputs up to and at wake_ns. Returns false if the run ends first. */
static bool await(simulation_t *self, int64_t wake_ns) {
    orr_event_t event;
    while (orr_next(self->federate, wake_ns, &event)) {
        if (!event.port)
            return true;
        ports_receive(self->ports, &event);
    }
    return false;
}

static bool take_step(simulation_t *self, int64_t end_ns, GError **error) {
    double from_s = steps_start_s(&self->steps, self->steps_taken);
    double size_s = steps_size_s(&self->steps, self->steps_taken);
    if (!ports_write_inputs(self->ports, self->instance, error) ||
        !instance_step(self->instance, from_s, size_s, error) ||
        !ports_send_outputs(self->ports, self->instance, end_ns, error))
        return false;
    self->steps_taken++;
    self->time_ns = end_ns;
    crash_note_time(end_ns);
    return true;
}

static bool take_steps(simulation_t *self, GError **error) {
    while (self->steps_taken < self->steps.count) {
        int64_t end_ns = steps_end_ns(&self->steps, self->steps_taken);
        /* Stronger than the lookahead, which a short last step may have made tiny. */
        orr_promise(self->federate, end_ns);
        if (!await(self, self->time_ns))
            return true;
        if (!take_step(self, end_ns, error))
            return false;
    }
    orr_promise(self->federate, ORR_NEVER);
    await(self, ORR_NEVER);
    return true;
}

void simulation_run(simulation_t *self) {
    g_autoptr(GError) error = NULL;
    if (!initialise(self, &error) || !take_steps(self, &error) ||
        !instance_terminate(self->instance, &error)) {
        char time[QUANTITY_TEXT_SIZE];
        orr_fail(self->federate, "%s at %s: %s", self->file,
                 quantity_format_duration(self->time_ns, time), error->message);
    }
    orr_metric(self->federate, (double)self->steps_taken, "steps");
}
