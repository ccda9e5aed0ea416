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

/* What a cell looks like. A column is of the last kind that any of its cells has: one number makes
 * it numeric, so that a stray word in it is reported and not played. */
typedef enum {
    KIND_EMPTY,
    KIND_NEARLY_NUMBER, /* such as "12 kg" or "n/a": text only in a column that has plain text */
    KIND_TEXT,
    KIND_BOOL,
    KIND_INTEGER,
    KIND_REAL
} kind_t;

/* The kind of one of the column's cells. */
kind_t value_kind(const column_t *column, const char *cell, char decimal_mark);

/* The type for a column of this kind. */
orr_type_t value_type(const column_t *column, kind_t kind);

/* Reads a cell that is not empty into the event's member for the column's type. A string is not
 * copied. A number may repeat the column's unit. */
bool value_parse(const column_t *column, const char *cell, char decimal_mark, orr_event_t *event,
                 GError **error);

#endif
