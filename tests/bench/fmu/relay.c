/* The least work that an FMU can do: each step sets y to u + 1. In a ring, y counts the steps. */
#include "model.h"

enum { U, Y, VARIABLE_COUNT };

static const double START_VALUES[VARIABLE_COUNT] = {0};

static const char *step(double *values, double step_s) {
    values[Y] = values[U] + 1.0;
    return NULL;
}

const model_t MODEL = {"{orrery-relay-1}", VARIABLE_COUNT, START_VALUES, step};
