#include "layout.h"

#include "base/error.h"
#include "number.h"

#include <string.h>

enum { MAX_ROWS_ABOVE_HEADER = 100 };

static const char SEPARATORS[] = "\t;,|";

/* How well a row serves as the header. The first of the best is taken. */
typedef enum { FIT_NONE, FIT_GUESSED_TIME, FIT_NO_DATA, FIT_NAMED_TIME } fit_t;

heading_t *layout_heading(const layout_t *self, size_t index) {
    return &g_array_index(self->headings, heading_t, index);
}

void layout_clear(layout_t *self) {
    g_clear_pointer(&self->headings, g_array_unref);
}

/* Not a spreadsheet's #N/A or #####, nor a row whose first column holds text such as #3. */
static bool is_comment(const layout_t *self, const rows_t *rows) {
    const char *first = rows_cell(rows, 0);
    if (first[0] != '#')
        return false;
    if (first[1] == ' ' || rows_width(rows) == 1)
        return true;
    return self->time_index == 0 && first[1] != '#' && !g_ascii_isupper(first[1]);
}

bool layout_next_row(const layout_t *self, rows_t *rows, GError **error) {
    while (rows_next(rows, error))
        if (!is_comment(self, rows))
            return true;
    return false;
}

bool layout_locate(const layout_t *self, const char *text, size_t index, GError **error) {
    rows_t *header = rows_new(text, self->header_offset, self->separator);
    rows_next(header, NULL);
    rows_locate(header, index, error);
    rows_destroy(&header);
    return false;
}

/* Returns the number of headings that have a name. */
static size_t read_headings(layout_t *self, const rows_t *header) {
    self->headings = g_array_new(FALSE, FALSE, sizeof(heading_t));
    g_array_set_clear_func(self->headings, (GDestroyNotify)heading_clear);
    size_t named = 0;
    guint width = 0;
    for (size_t i = 0; i < rows_width(header); i++) {
        const char *cell = rows_cell(header, i);
        /* NumPy and gnuplot write the header as a comment. */
        heading_t heading = heading_parse(i == 0 ? cell + strspn(cell, "# ") : cell);
        g_array_append_val(self->headings, heading);
        if (*heading.name) {
            named++;
            width = self->headings->len;
        }
    }
    g_array_set_size(self->headings, width);
    return named;
}

static void choose_time_column(layout_t *self, const char *time_name) {
    time_hint_t best = TIME_HINT_NONE;
    for (size_t i = 0; i < self->headings->len; i++) {
        const heading_t *heading = layout_heading(self, i);
        time_hint_t hint = heading_time_hint(heading);
        if (time_name)
            hint = strcmp(heading->name, time_name) == 0 ? TIME_HINT_NAME : TIME_HINT_NONE;
        else if (hint == TIME_HINT_UNIT && i > 0 && g_ascii_isupper(*heading->name))
            hint = TIME_HINT_NONE; /* T is a temperature */
        if (hint > best) {
            best = hint;
            self->time_index = i;
        }
    }
    self->time_is_guessed = best == TIME_HINT_NONE;
}

static bool is_row_of_units(const layout_t *self, const rows_t *rows) {
    for (size_t i = 0; i < rows_width(rows); i++)
        if (number_is_begun(rows_cell(rows, i)) && *rows_cell(rows, i) != '1')
            return false;
    heading_t time = {.name = ""};
    heading_adopt_unit(&time, rows_cell(rows, self->time_index));
    bool fits = time.unit ? heading_time_unit_ns(&time) != 0 : true;
    /* Beside an empty time, a 1 may be a value, which must not pass for a unit. */
    for (size_t i = 0; !time.unit && i < rows_width(rows); i++)
        fits &= !number_is_begun(rows_cell(rows, i));
    g_free(time.unit);
    return fits;
}

/* Takes in a row of units, if there is one, and returns whether a row with a time follows. */
static bool find_data(layout_t *self, const char *text) {
    rows_t *rows = rows_new(text, self->data_offset, self->separator);
    bool found = layout_next_row(self, rows, NULL);
    if (found && is_row_of_units(self, rows)) {
        for (size_t i = 0; i < self->headings->len; i++)
            heading_adopt_unit(layout_heading(self, i), rows_cell(rows, i));
        self->data_offset = rows_end(rows);
        found = layout_next_row(self, rows, NULL);
    }
    found = found && rows_width(rows) > 1 && number_is_begun(rows_cell(rows, self->time_index));
    rows_destroy(&rows);
    return found;
}

static fit_t try_header(layout_t *self, const rows_t *header, const char *text,
                        const char *time_name) {
    self->data_offset = rows_end(header);
    if (read_headings(self, header) < 2)
        return FIT_NONE;
    choose_time_column(self, time_name);
    if (self->time_is_guessed) {
        const char *first = layout_heading(self, 0)->name;
        bool has_names = !number_is_begun(first) && !number_is_begun(rows_cell(header, 1));
        bool fits = !time_name && has_names && find_data(self, text);
        return fits ? FIT_GUESSED_TIME : FIT_NONE;
    }
    return find_data(self, text) ? FIT_NAMED_TIME : FIT_NO_DATA;
}

/* Whether the row is data, below which no header is looked for: that would drop rows unseen. */
static bool is_data(const rows_t *rows) {
    char plain[NUMBER_TEXT_SIZE];
    const char *rest = number_scan(rows_cell(rows, 0), '.', plain);
    return rest && !*rest && number_is_begun(rows_cell(rows, 1));
}

static fit_t try_separator(layout_t *self, fit_t best, const char *text, char separator,
                           const char *time_name) {
    rows_t *rows = rows_new(text, 0, separator);
    for (int row = 0; row <= MAX_ROWS_ABOVE_HEADER && best < FIT_NAMED_TIME; row++) {
        layout_t candidate = {.separator = separator, .header_offset = rows_end(rows)};
        if (!rows_next(rows, NULL) || is_data(rows))
            break;
        fit_t fit = try_header(&candidate, rows, text, time_name);
        if (fit > best) {
            best = fit;
            layout_clear(self);
            *self = candidate;
        } else {
            layout_clear(&candidate);
        }
    }
    rows_destroy(&rows);
    return best;
}

static bool report_no_header(const char *text, const char *time_name, GError **error) {
    if (!text[strspn(text, " \t\n")])
        return error_set(error, "1:1: the file is empty");
    rows_t *rows = rows_new(text, 0, ',');
    g_autoptr(GError) cause = NULL;
    for (int row = 0; row <= MAX_ROWS_ABOVE_HEADER && rows_next(rows, &cause);)
        row++;
    rows_destroy(&rows);
    if (cause)
        return error_set(error, "%s", cause->message);
    return error_set(error,
                     "1:1: found no header in the first %d rows: it names a column '%s' and at "
                     "least one other, with commas, semicolons or tabs between them",
                     MAX_ROWS_ABOVE_HEADER, time_name ? time_name : "time");
}

bool layout_find(layout_t *self, const char *text, const char *time_name, GError **error) {
    *self = (layout_t){0};
    fit_t best = FIT_NONE;
    for (const char *separator = SEPARATORS; *separator; separator++)
        best = try_separator(self, best, text, *separator, time_name);
    return best > FIT_NONE || report_no_header(text, time_name, error);
}
