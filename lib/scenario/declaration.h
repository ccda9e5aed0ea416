/* The rules for what a federate declares. */
#ifndef ORRERY_SCENARIO_DECLARATION_H
#define ORRERY_SCENARIO_DECLARATION_H

#include "broker.pb-c.h"
#include "wire/arena.h"

/* NULL if the run can go on with this declaration. Otherwise the outcome that ends it: the
 * federate's own problems, or the rule that it breaks. */
Orrery__Outcome *declaration_judge(arena_t *arena, const char *federate,
                                   const Orrery__Declaration *declaration);

#endif
