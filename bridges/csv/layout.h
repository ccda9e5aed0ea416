/* Finds the table in a file: its separator, its header below any title, and its time column. */
#ifndef ORRERY_CSV_LAYOUT_H
#define ORRERY_CSV_LAYOUT_H

#include "heading.h"
#include "rows.h"

typedef struct {
    char separator;
    GArray *headings; /* of heading_t, up to the last with a name */
    size_t time_index;
    bool time_is_guessed; /* no heading says which column it is, so it is the first */
    size_t header_offset; /* in the text */
    size_t data_offset;
} layout_t;

/* `time_name` names the time column, or is NULL. An error starts with "LINE:COLUMN: ". */
bool layout_find(layout_t *self, const char *text, const char *time_name, GError **error);

/* Frees the headings. */
void layout_clear(layout_t *self);

/* The heading of a column. */
heading_t *layout_heading(const layout_t *self, size_t index);

/* As rows_next, below the header, where it passes over comments. */
bool layout_next_row(const layout_t *self, rows_t *rows, GError **error);

/* As rows_locate, for a heading. */
bool layout_locate(const layout_t *self, const char *text, size_t index, GError **error);

#endif
