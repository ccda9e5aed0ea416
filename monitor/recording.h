/* Turns a run's observations into the files of its folder. */
#ifndef ORRERY_MONITOR_RECORDING_H
#define ORRERY_MONITOR_RECORDING_H

#include "run.pb-c.h"

#include <glib.h>
#include <stdbool.h>

typedef struct recording recording_t;

/* The folder must exist. No file in it is ever replaced, but for summary.json. */
recording_t *recording_new(const char *folder);
void recording_destroy(recording_t **self);

/* Takes any observation but the end. Returns false, once, if a file cannot be written. */
bool recording_take(recording_t *self, const Orrery__Observation *observation, GError **error);

/* Puts what is buffered in the files. Returns false, once, if one cannot be written. */
bool recording_flush(recording_t *self, GError **error);

/* Judges the expectations of a completed run, and writes the summary. Returns the exit status. */
int recording_finish(recording_t *self, const Orrery__Outcome *outcome, GError **error);

#endif
