/* Splits CSV text into rows of cells, and knows where each cell is. */
#ifndef ORRERY_CSV_ROWS_H
#define ORRERY_CSV_ROWS_H

#include <glib.h>
#include <stdbool.h>

typedef struct rows rows_t;

/* Reads UTF-8 text with "\n" line ends from an offset on. The text must outlive the reader. */
rows_t *rows_new(const char *text, size_t offset, char separator);

/* Frees the reader and clears the pointer. */
void rows_destroy(rows_t **self);

/* Moves to the next row that has anything in it. Returns false at the end, or with an error. */
bool rows_next(rows_t *self, GError **error);

/* The number of cells in the row, empty ones included. */
size_t rows_width(const rows_t *self);

/* A cell without quotes and surrounding space; "" past the row's end. Lives until rows_next. */
const char *rows_cell(const rows_t *self, size_t index);

/* The offset in the text of what follows the row. */
size_t rows_end(const rows_t *self);

/* Puts "LINE:COLUMN: " of a cell before the error's message, and returns false. */
bool rows_locate(const rows_t *self, size_t index, GError **error);

#endif
