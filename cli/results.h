/* What `orrery run` prints at the end. */
#ifndef ORRERY_CLI_RESULTS_H
#define ORRERY_CLI_RESULTS_H

#include <jansson.h>

/* Prints the gist of a run's summary, and of a failed federate's log. Returns the exit status. */
int results_print(const json_t *summary, const char *folder);

#endif
