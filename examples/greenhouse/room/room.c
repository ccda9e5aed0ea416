/* The well-mixed air of a small glasshouse, warmed by a fan heater and cooled through the glass:
 *
 *     capacity * dT/dt = heater * heater_power - heat_loss * (T - outside)
 *
 * Inputs hold over a step, so each step is the exact solution, whatever its size. */
#include "model.h"

#include <math.h>

enum { OUTSIDE, HEATER, TEMPERATURE, VOLUME, HEATER_POWER, HEAT_LOSS, VARIABLE_COUNT };

/* Dry air at 20 degC and sea level: 1.2 kg/m3 times 1005 J/(kg K). */
static const double AIR_CAPACITY_J_PER_M3_K = 1206.0;

static const double START_VALUES[VARIABLE_COUNT] = {
    [OUTSIDE] = 10.0, [HEATER] = 0.0,           [TEMPERATURE] = 15.0,
    [VOLUME] = 40.0,  [HEATER_POWER] = 20000.0, [HEAT_LOSS] = 500.0};

static const char *step(double *values, double step_s) {
    if (!(values[VOLUME] > 0 && values[HEAT_LOSS] > 0))
        return "volume and heat_loss must be above zero";
    double power_w = fmin(fmax(values[HEATER], 0.0), 1.0) * values[HEATER_POWER];
    double settled_c = values[OUTSIDE] + power_w / values[HEAT_LOSS];
    double time_constant_s = AIR_CAPACITY_J_PER_M3_K * values[VOLUME] / values[HEAT_LOSS];
    values[TEMPERATURE] -= (settled_c - values[TEMPERATURE]) * expm1(-step_s / time_constant_s);
    return NULL;
}

const model_t MODEL = {"{orrery-room-1}", VARIABLE_COUNT, START_VALUES, step};
