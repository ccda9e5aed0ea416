/* The cells of a column of values. */
#ifndef ORRERY_CSV_VALUE_H
#define ORRERY_CSV_VALUE_H

#include <glib.h>
#include <orrery.h>

typedef struct {
    const char *name;
    const char *unit; /* or NULL */
    orr_type_t type;  /* 0 until it is set or found */
} column_t;

/* The narrowest type that holds a cell that is not empty. What only looks like a number, such as
 * "12 apples" or "n/a", counts as a real, so that it is refused and not taken for text. */
orr_type_t value_guess_type(const char *cell, char decimal_mark);

/* Reads a cell that is not empty into the event's member for the column's type. A string is not
 * copied. A number may repeat the column's unit. */
bool value_parse(const column_t *column, const char *cell, char decimal_mark, orr_event_t *event,
                 GError **error);

#endif
