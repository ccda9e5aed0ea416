#include "value.h"

#include "base/error.h"
#include "number.h"
#include "timeline.h"

#include <math.h>
#include <string.h>

static bool is_word(const char *cell, const char *word) {
    return g_ascii_strcasecmp(cell, word) == 0;
}

static bool stands_for_a_number(const char *cell) {
    static const char *const WORDS[] = {"nan",       "inf", "-inf", "infinity",
                                        "-infinity", "n/a", "#n/a"};
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (is_word(cell, WORDS[i]))
            return true;
    return false;
}

static bool read_integer(const char *plain, int64_t *value) {
    return g_ascii_string_to_signed(plain, 10, INT64_MIN, INT64_MAX, value, NULL);
}

static bool read_number(const column_t *column, const char *cell, char decimal_mark,
                        char plain[NUMBER_TEXT_SIZE]) {
    const char *rest = number_scan(cell, decimal_mark, plain);
    return rest && (!*rest || g_strcmp0(rest, column->unit) == 0);
}

kind_t value_kind(const column_t *column, const char *cell, char decimal_mark) {
    char plain[NUMBER_TEXT_SIZE];
    int64_t integer = 0;
    if (!*cell)
        return KIND_EMPTY;
    if (read_number(column, cell, decimal_mark, plain))
        return !strpbrk(plain, ".e") && read_integer(plain, &integer) ? KIND_INTEGER : KIND_REAL;
    if (is_word(cell, "true") || is_word(cell, "false"))
        return KIND_BOOL;
    if (stands_for_a_number(cell) || (number_is_begun(cell) && !timeline_is_date(cell)))
        return KIND_NEARLY_NUMBER;
    return KIND_TEXT;
}

orr_type_t value_type(const column_t *column, kind_t kind) {
    if (kind == KIND_TEXT && !column->unit)
        return ORR_STRING;
    if (kind == KIND_BOOL)
        return ORR_BOOL;
    return kind == KIND_INTEGER ? ORR_INTEGER : ORR_REAL;
}

static bool parse_bool(const column_t *column, const char *cell, bool *value, GError **error) {
    *value =
        is_word(cell, "true") || is_word(cell, "1") || is_word(cell, "yes") || is_word(cell, "on");
    return *value || is_word(cell, "false") || is_word(cell, "0") || is_word(cell, "no") ||
           is_word(cell, "off") ||
           error_set(error, "'%.60s' in the column '%s' is neither true nor false", cell,
                     column->name);
}

static bool report_no_number(const column_t *column, const char *cell, char decimal_mark,
                             GError **error) {
    char mark = number_mark(cell);
    if (mark && mark != '?' && mark != decimal_mark)
        return error_set(error, "'%.60s' in the column '%s' lacks the file's decimal %s", cell,
                         column->name, decimal_mark == '.' ? "point" : "comma");
    return error_set(error,
                     "'%.60s' in the column '%s' is not a number; leave a cell empty to hold the "
                     "last value, put a unit in the heading, or for text set `types: {%s: string}`",
                     cell, column->name, column->name);
}

static bool parse_number(const column_t *column, const char *cell, char decimal_mark,
                         orr_event_t *event, GError **error) {
    char plain[NUMBER_TEXT_SIZE];
    if (!read_number(column, cell, decimal_mark, plain))
        return report_no_number(column, cell, decimal_mark, error);
    if (column->type == ORR_REAL) {
        event->real = g_ascii_strtod(plain, NULL);
        return isfinite(event->real) ||
               error_set(error, "'%.60s' in the column '%s' is too large", cell, column->name);
    }
    char *point = strchr(plain, '.');
    if (point && !point[1 + strspn(point + 1, "0")])
        *point = '\0';
    return read_integer(plain, &event->integer) ||
           error_set(error, "'%.60s' in the column '%s' is not an integer of 64 bits", cell,
                     column->name);
}

bool value_parse(const column_t *column, const char *cell, char decimal_mark, orr_event_t *event,
                 GError **error) {
    if (column->type == ORR_BOOL)
        return parse_bool(column, cell, &event->boolean, error);
    if (column->type != ORR_STRING)
        return parse_number(column, cell, decimal_mark, event, error);
    event->data = cell;
    event->size = strlen(cell);
    return true;
}
