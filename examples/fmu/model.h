/* A model of real variables, which exports.c presents as an FMI 2.0 co-simulation FMU.
 * A variable's place in `values` is its valueReference in modelDescription.xml. */
#ifndef ORRERY_EXAMPLES_FMU_MODEL_H
#define ORRERY_EXAMPLES_FMU_MODEL_H

#include <stddef.h>

typedef struct {
    const char *guid; /* as in modelDescription.xml, like the start values */
    size_t count;
    const double *start_values;

    /* Advances the values by step_s. Returns NULL, or why it cannot. */
    const char *(*step)(double *values, double step_s);
} model_t;

/* Each model defines this. */
extern const model_t MODEL;

#endif
