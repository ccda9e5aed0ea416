/* Errors and warnings, as the protocol carries them and as the user reads them. */
#ifndef ORRERY_WIRE_PROBLEM_H
#define ORRERY_WIRE_PROBLEM_H

#include "run.pb-c.h"
#include "wire/arena.h"

#include <stdbool.h>

/* A problem that holds copies of `place`, which may be NULL, and of `message`. */
Orrery__Problem *problem_new(arena_t *arena, const Orrery__Place *place, const char *message);

/* "FILE:LINE:COLUMN: message", or as much of it as is known. Free it with g_free. */
char *problem_text(const Orrery__Place *place, const char *message);

/* Sets *error to that text, and returns false. */
bool problem_at(GError **error, const Orrery__Place *place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* An outcome with this exit status and reason. `federate`, the one at fault, may be NULL. */
Orrery__Outcome *outcome_new(arena_t *arena, int exit_status, const char *federate,
                             const char *format, ...) G_GNUC_PRINTF(4, 5);

/* The outcome of a run that a federate's problems end, each on a line of the reason. */
Orrery__Outcome *outcome_of_problems(arena_t *arena, const char *federate,
                                     Orrery__Problem *const *problems, size_t count);

/* The outcome of a run that a federate ended by going away. */
Orrery__Outcome *outcome_of_exit(arena_t *arena, const Orrery__Exit *exit);

#endif
