/* The heading of a column: a name, and perhaps a unit. */
#ifndef ORRERY_CSV_HEADING_H
#define ORRERY_CSV_HEADING_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char *name;
    char *unit; /* or NULL */
} heading_t;

/* How plainly a heading says that its column is the time. A later one says it more plainly. */
typedef enum { TIME_HINT_NONE, TIME_HINT_UNIT, TIME_HINT_DATE, TIME_HINT_NAME } time_hint_t;

/* Reads "outside", "outside [degC]" or "outside (degC)". Free it with heading_clear. */
heading_t heading_parse(const char *text);

/* Frees the heading's texts. */
void heading_clear(heading_t *self);

/* Takes the unit, with or without brackets, from a row of units, unless the heading has one. */
void heading_adopt_unit(heading_t *self, const char *text);

/* What the heading says: "time" or "time_ms" is a name, "date" a date, "t" or "hours" a unit. */
time_hint_t heading_time_hint(const heading_t *self);

/* How long one unit of a time column lasts: a second unless it says, and 0 if that is no time. */
int64_t heading_time_unit_ns(const heading_t *self);

#endif
