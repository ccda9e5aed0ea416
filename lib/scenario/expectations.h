/* Reads a scenario's `expect`. */
#ifndef ORRERY_SCENARIO_EXPECTATIONS_H
#define ORRERY_SCENARIO_EXPECTATIONS_H

#include "scenario/scenario.h"

void expectations_read(scenario_t *scenario, orr_setting_t *list);

/* Completes an expectation on a signal, now that its type is known. */
void expectations_bind(scenario_t *scenario, const scenario_expectation_t *item,
                       Orrery__Port__Type type);

#endif
