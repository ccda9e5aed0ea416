/* The scenario's `parameters`: values for an FMU's parameters, and start values. */
#ifndef ORRERY_FMI_PARAMETERS_H
#define ORRERY_FMI_PARAMETERS_H

#include "instance.h"

#include <orrery.h>

typedef struct parameters parameters_t;

/* Reads the mapping, which may be NULL, and rejects what the description does not allow. */
parameters_t *parameters_read(orr_setting_t *mapping, const description_t *description);

/* Frees the parameters and clears the pointer. */
void parameters_destroy(parameters_t **self);

/* Sets those that are inputs, or else all the others: an FMU takes them in different modes. */
bool parameters_apply(const parameters_t *self, instance_t *instance, bool inputs, GError **error);

#endif
