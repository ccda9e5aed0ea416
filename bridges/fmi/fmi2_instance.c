/* instance.h for FMI 2.0 co-simulation. */
#include "base/error.h"
#include "crash.h"
#include "fmi2_binary.h"
#include "fmi2_log.h"
#include "instance.h"

#include <inttypes.h>

typedef enum {
    STATE_IDLE,    /* not yet initialised, terminated, or after an error: it may only be freed */
    STATE_RUNNING, /* it is owed fmi2Terminate */
    STATE_LOST     /* after a fatal error, or with a step pending: no call is allowed */
} state_t;

struct instance {
    const description_t *description;
    fmi2_binary_t binary;
    void *component;
    state_t state;
    const char *function; /* the last one called */
    void *buffer;         /* for the values of a read */
    size_t buffer_count;
};

/* Names the function that is about to be called, and returns its first argument. */
static void *calling(instance_t *self, const char *function) {
    self->function = function;
    crash_note_call(function);
    return self->component;
}

static bool fail_with_complaint(const char *what, GError **error) {
    g_autofree char *complaint = fmi2_log_take_complaint();
    if (complaint)
        return error_set(error, "%s: %s", what, complaint);
    return error_set(error, "%s, and logged no error; `debug: true` may show more", what);
}

static bool succeeded(instance_t *self, fmi2_status_t status, GError **error) {
    crash_note_call(NULL);
    if (G_LIKELY(status == FMI2_OK || status == FMI2_WARNING))
        return true;
    if (status != FMI2_DISCARD)
        self->state = status == FMI2_ERROR ? STATE_IDLE : STATE_LOST;
    g_autofree char *what =
        g_strdup_printf("%s returned '%s'", self->function, fmi2_log_status_name(status));
    return fail_with_complaint(what, error);
}

static bool instantiate(instance_t *self, const fmu_t *fmu, const char *name, bool debug,
                        GError **error) {
    g_autofree char *resource_uri = g_filename_to_uri(fmu_resources(fmu), NULL, error);
    if (!resource_uri)
        return false;
    /* Some FMUs keep the pointer, where they should copy the text. */
    const char *lasting_uri = g_intern_string(resource_uri);
    calling(self, "fmi2Instantiate");
    self->component =
        self->binary.instantiate(name, FMI2_CO_SIMULATION, self->description->token, lasting_uri,
                                 fmi2_log_open(self->description), false, debug);
    crash_note_call(NULL);
    return self->component || fail_with_complaint("fmi2Instantiate failed", error);
}

instance_t *instance_new(const fmu_t *fmu, const char *name, bool debug, GError **error) {
    instance_t *self = g_new0(instance_t, 1);
    self->description = fmu_description(fmu);
    if (!fmi2_binary_load(&self->binary, fmu_binary(fmu), error) ||
        !instantiate(self, fmu, name, debug, error))
        instance_destroy(&self);
    return self;
}

void instance_destroy(instance_t **self) {
    instance_t *instance = g_steal_pointer(self);
    if (!instance)
        return;
    instance_terminate(instance, NULL);
    if (instance->component && instance->state != STATE_LOST)
        instance->binary.free_instance(calling(instance, "fmi2FreeInstance"));
    crash_note_call(NULL);
    fmi2_log_close();
    g_free(instance->buffer);
    g_free(instance);
}

static bool transit(instance_t *self, fmi2_transition_t *transition, const char *function,
                    GError **error) {
    return succeeded(self, transition(calling(self, function)), error);
}

bool instance_begin_initialisation(instance_t *self, double stop_s, GError **error) {
    double tolerance = self->description->tolerance;
    fmi2_status_t status = self->binary.setup_experiment(
        calling(self, "fmi2SetupExperiment"), tolerance > 0, tolerance, 0.0, true, stop_s);
    return succeeded(self, status, error) &&
           transit(self, self->binary.enter_initialization, "fmi2EnterInitializationMode", error);
}

bool instance_end_initialisation(instance_t *self, GError **error) {
    if (!transit(self, self->binary.exit_initialization, "fmi2ExitInitializationMode", error))
        return false;
    self->state = STATE_RUNNING;
    return true;
}

bool instance_terminate(instance_t *self, GError **error) {
    if (self->state != STATE_RUNNING)
        return true;
    self->state = STATE_IDLE;
    return transit(self, self->binary.terminate, "fmi2Terminate", error);
}

static fmi2_status_t call_set(instance_t *self, const variable_t *variable, value_t value) {
    const fmi2_binary_t *binary = &self->binary;
    const fmi2_reference_t *reference = &variable->reference;
    switch (variable->domain.type) {
    case TYPE_REAL:
        return binary->set_real(calling(self, "fmi2SetReal"), reference, 1, &value.real);
    case TYPE_INTEGER:
        return binary->set_integer(calling(self, "fmi2SetInteger"), reference, 1,
                                   &(int){(int)value.integer});
    case TYPE_BOOLEAN:
        return binary->set_boolean(calling(self, "fmi2SetBoolean"), reference, 1,
                                   &(int){value.boolean});
    default:
        return binary->set_string(calling(self, "fmi2SetString"), reference, 1, &value.string);
    }
}

bool instance_set(instance_t *self, const variable_t *variable, value_t value, GError **error) {
    if (variable->domain.type == TYPE_INTEGER &&
        (value.integer < INT32_MIN || value.integer > INT32_MAX))
        return error_set(error, "%" PRId64 " does not fit '%s', an integer of 32 bits",
                         value.integer, variable->name);
    if (succeeded(self, call_set(self, variable, value), error))
        return true;
    g_prefix_error(error, "setting '%s': ", variable->name);
    return false;
}

static bool wants_to_end(instance_t *self) {
    if (!self->binary.get_boolean_status)
        return false;
    fmi2_bool_t answer = false;
    fmi2_status_t status = self->binary.get_boolean_status(calling(self, "fmi2GetBooleanStatus"),
                                                           FMI2_TERMINATED, &answer);
    return succeeded(self, status, NULL) && answer;
}

bool instance_step(instance_t *self, double from_s, double size_s, GError **error) {
    fmi2_status_t status = self->binary.do_step(calling(self, "fmi2DoStep"), from_s, size_s, true);
    if (succeeded(self, status, error))
        return true;
    if (status != FMI2_DISCARD)
        return false;
    if (!wants_to_end(self)) {
        g_prefix_error(error, "the model could not finish this step: ");
        return false;
    }
    g_clear_error(error);
    return error_set(error, "the model ended the simulation within this step, before `until`");
}

static fmi2_status_t call_get(instance_t *self, type_t type, const uint32_t *references,
                              size_t count) {
    const fmi2_binary_t *binary = &self->binary;
    switch (type) {
    case TYPE_REAL:
        return binary->get_real(calling(self, "fmi2GetReal"), references, count, self->buffer);
    case TYPE_INTEGER:
        return binary->get_integer(calling(self, "fmi2GetInteger"), references, count,
                                   self->buffer);
    case TYPE_BOOLEAN:
        return binary->get_boolean(calling(self, "fmi2GetBoolean"), references, count,
                                   self->buffer);
    default:
        return binary->get_string(calling(self, "fmi2GetString"), references, count, self->buffer);
    }
}

static value_t buffered_value(const instance_t *self, type_t type, size_t index) {
    switch (type) {
    case TYPE_REAL:
        return (value_t){.real = ((const double *)self->buffer)[index]};
    case TYPE_INTEGER:
        return (value_t){.integer = ((const int *)self->buffer)[index]};
    case TYPE_BOOLEAN:
        return (value_t){.boolean = ((const int *)self->buffer)[index] != 0};
    default: {
        const char *string = ((const char **)self->buffer)[index];
        return (value_t){.string = string ? string : ""};
    }
    }
}

bool instance_read(instance_t *self, type_t type, const uint32_t *references, size_t count,
                   value_t *values, GError **error) {
    if (count > self->buffer_count) {
        g_free(self->buffer);
        self->buffer = g_new0(value_t, count);
        self->buffer_count = count;
    }
    if (!succeeded(self, call_get(self, type, references, count), error))
        return false;
    for (size_t i = 0; i < count; i++)
        values[i] = buffered_value(self, type, i);
    return true;
}
