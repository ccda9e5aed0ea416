/* The functions of an FMI 2.0 shared object. */
#ifndef ORRERY_FMI_FMI2_BINARY_H
#define ORRERY_FMI_FMI2_BINARY_H

#include "fmi2_api.h"

#include <glib.h>
#include <stdbool.h>

typedef struct {
    fmi2_instantiate_t *instantiate;
    fmi2_free_t *free_instance;
    fmi2_setup_t *setup_experiment;
    fmi2_transition_t *enter_initialization;
    fmi2_transition_t *exit_initialization;
    fmi2_transition_t *terminate;
    fmi2_do_step_t *do_step;
    fmi2_get_real_t *get_real;
    fmi2_get_int_t *get_integer;
    fmi2_get_int_t *get_boolean;
    fmi2_get_string_t *get_string;
    fmi2_set_real_t *set_real;
    fmi2_set_int_t *set_integer;
    fmi2_set_int_t *set_boolean;
    fmi2_set_string_t *set_string;
    fmi2_get_bool_status_t *get_boolean_status; /* or NULL */
} fmi2_binary_t;

/* Loads the shared object for the rest of the process: many FMUs do not survive unloading. */
bool fmi2_binary_load(fmi2_binary_t *self, const char *path, GError **error);

#endif
