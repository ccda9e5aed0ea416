/* A running FMU. The rest of the bridge sees only this, whatever the FMU's version and kind.
 *
 * The order of calls: new, set start values, begin_initialisation, set inputs, end_initialisation,
 * then set, step and read at will, terminate, destroy. After a failure only destroy is left. */
#ifndef ORRERY_FMI_INSTANCE_H
#define ORRERY_FMI_INSTANCE_H

#include "fmu.h"

typedef struct instance instance_t;

/* Loads an unpacked FMU, which must outlive the instance. `debug` turns its debug messages on. */
instance_t *instance_new(const fmu_t *fmu, const char *name, bool debug, GError **error);

/* Frees the instance and clears the pointer, with only the calls that the FMU's state allows. */
void instance_destroy(instance_t **self);

/* Each changes the FMU's mode. Its time runs from 0 to stop_s. */
bool instance_begin_initialisation(instance_t *self, double stop_s, GError **error);
bool instance_end_initialisation(instance_t *self, GError **error);
bool instance_terminate(instance_t *self, GError **error);

/* Sets a variable. The FMU copies a string. */
bool instance_set(instance_t *self, const variable_t *variable, value_t value, GError **error);

/* Advances the FMU from from_s by size_s. */
bool instance_step(instance_t *self, double from_s, double size_s, GError **error);

/* Reads `count` variables of one type. Strings live until the next call of any kind. */
bool instance_read(instance_t *self, type_t type, const uint32_t *references, size_t count,
                   value_t *values, GError **error);

#endif
