#include "fmi2_binary.h"

#include "base/error.h"
#include "crash.h"

#include <dlfcn.h>

static void *find(void *library, const char *name, const char **missing) {
    void *function = dlsym(library, name);
    if (!function && !*missing)
        *missing = name;
    return function;
}

bool fmi2_binary_load(fmi2_binary_t *self, const char *path, GError **error) {
    crash_note_call("the start-up code of its binary");
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    crash_note_call(NULL);
    if (!library)
        return error_set(error, "its binary cannot be loaded: %s", dlerror());
    const char *missing = NULL;
    self->instantiate = find(library, "fmi2Instantiate", &missing);
    self->free_instance = find(library, "fmi2FreeInstance", &missing);
    self->setup_experiment = find(library, "fmi2SetupExperiment", &missing);
    self->enter_initialization = find(library, "fmi2EnterInitializationMode", &missing);
    self->exit_initialization = find(library, "fmi2ExitInitializationMode", &missing);
    self->terminate = find(library, "fmi2Terminate", &missing);
    self->do_step = find(library, "fmi2DoStep", &missing);
    self->get_real = find(library, "fmi2GetReal", &missing);
    self->get_integer = find(library, "fmi2GetInteger", &missing);
    self->get_boolean = find(library, "fmi2GetBoolean", &missing);
    self->get_string = find(library, "fmi2GetString", &missing);
    self->set_real = find(library, "fmi2SetReal", &missing);
    self->set_integer = find(library, "fmi2SetInteger", &missing);
    self->set_boolean = find(library, "fmi2SetBoolean", &missing);
    self->set_string = find(library, "fmi2SetString", &missing);
    self->get_boolean_status = dlsym(library, "fmi2GetBooleanStatus");
    return !missing || error_set(error, "its binary lacks the function %s", missing);
}
