#include "timeline.h"

#include "base/error.h"
#include "base/quantity.h"
#include "heading.h"
#include "number.h"

#include <string.h>

enum { MAX_FIELD_DIGITS = 6, YEAR_DIGITS = 4, S_PER_MIN = 60, S_PER_H = 3600, S_PER_DAY = 86400 };

/* A moment, in two parts because dates span more than nanoseconds can count. */
typedef struct {
    form_t form;
    int64_t whole_s;
    int64_t part_ns;
} moment_t;

typedef struct {
    int values[3];
    int digits[3];
    int count;
} fields_t;

/* Reads up to three whole numbers with the separator between them. */
static fields_t scan_fields(const char **cursor, char separator) {
    fields_t fields = {0};
    for (const char *at = *cursor; fields.count < 3 && g_ascii_isdigit(*at); at++) {
        int field = fields.count++;
        for (; g_ascii_isdigit(*at) && fields.digits[field] < MAX_FIELD_DIGITS; at++) {
            fields.values[field] = fields.values[field] * 10 + (*at - '0');
            fields.digits[field]++;
        }
        *cursor = at;
        if (*at != separator)
            break;
    }
    return fields;
}

static char first_separator(const char *text) {
    return text[strspn(text, "0123456789")];
}

bool timeline_is_date(const char *text) {
    char separator = first_separator(text);
    if (!separator || !strchr("-/.", separator))
        return false;
    fields_t date = scan_fields(&text, separator);
    return date.count == 3 && date.digits[1] <= 2;
}

static bool scan_day(const char **cursor, moment_t *moment, GError **error) {
    const char *text = *cursor;
    char separator = first_separator(text);
    fields_t date = scan_fields(cursor, separator);
    bool year_first = date.digits[0] == YEAR_DIGITS;
    if (!year_first && (separator != '.' || date.digits[2] != YEAR_DIGITS))
        return error_set(error,
                         "countries differ on the order of day, month and year in '%.60s'; write "
                         "dates as 2024-01-31 12:00:00",
                         text);
    int year = date.values[year_first ? 0 : 2];
    int month = date.values[1];
    int day = date.values[year_first ? 2 : 0];
    if (day > G_MAXUINT8 || !g_date_valid_dmy((GDateDay)day, month, (GDateYear)year))
        return error_set(error, "'%.60s' is not a day of the calendar", text);
    GDate calendar;
    g_date_clear(&calendar, 1);
    g_date_set_dmy(&calendar, (GDateDay)day, month, (GDateYear)year);
    moment->whole_s = (int64_t)g_date_get_julian(&calendar) * S_PER_DAY;
    return true;
}

/* Adds h:mm, h:mm:ss or h:mm:ss.fff. Returns the number of fields, or 0 if they make no time. */
static int scan_clock(const char **cursor, int most_hours, moment_t *moment) {
    fields_t clock = scan_fields(cursor, ':');
    if (clock.count < 2 || clock.values[0] > most_hours || clock.values[1] >= S_PER_MIN ||
        clock.values[2] > S_PER_MIN)
        return 0;
    moment->whole_s +=
        (int64_t)clock.values[0] * S_PER_H + clock.values[1] * S_PER_MIN + clock.values[2];
    if (clock.count == 3 && (**cursor == '.' || **cursor == ',')) {
        int64_t digit_ns = NS_PER_S;
        for (++*cursor; g_ascii_isdigit(**cursor); ++*cursor) {
            digit_ns /= 10;
            moment->part_ns += (**cursor - '0') * digit_ns;
        }
    }
    return clock.count;
}

/* Applies what is left of a date: nothing, Z, UTC, +01, +0100 or +01:00. */
static bool apply_zone(const char *zone, moment_t *moment) {
    zone += *zone == ' ';
    moment->form = *zone ? FORM_ZONED_DATE : FORM_LOCAL_DATE;
    if (!*zone || g_ascii_strcasecmp(zone, "Z") == 0 || strcmp(zone, "UTC") == 0)
        return true;
    if (*zone != '+' && *zone != '-')
        return false;
    GTimeZone *parsed = g_time_zone_new_identifier(zone);
    if (!parsed)
        return false;
    moment->whole_s -= g_time_zone_get_offset(parsed, 0);
    g_time_zone_unref(parsed);
    return true;
}

static bool parse_date(const char *text, moment_t *moment, GError **error) {
    const char *at = text;
    if (!scan_day(&at, moment, error))
        return false;
    bool good = true;
    if (*at) {
        at += strspn(at, "Tt ");
        good = scan_clock(&at, S_PER_DAY / S_PER_H, moment) > 0;
    }
    return (good && apply_zone(at, moment)) ||
           error_set(error, "'%.60s' is not a date such as 2024-01-31 12:00:00", text);
}

static bool parse_clock(const char *text, moment_t *moment, GError **error) {
    const char *at = text;
    moment->form = FORM_CLOCK;
    return (scan_clock(&at, INT_MAX, moment) == 3 && !*at) ||
           error_set(error, "'%.60s' is not a time such as 1:30:00; write all of h:mm:ss", text);
}

static bool parse_number(const timeline_t *self, const char *text, moment_t *moment,
                         GError **error) {
    char plain[NUMBER_TEXT_SIZE];
    const char *rest = number_scan(text, self->decimal_mark, plain);
    int64_t unit_ns = self->unit_ns;
    if (rest && *rest)
        unit_ns = heading_time_unit_ns(&(heading_t){.unit = (char *)rest});
    if (!rest || (*rest && !unit_ns))
        return error_set(error,
                         "'%.60s' is not a time, such as 1%c5, 200 ms or 2024-01-31 12:00:00", text,
                         self->decimal_mark);
    if (!unit_ns)
        return error_set(error,
                         "the heading gives '%.60s' no unit of time; write dates as 2024-01-31, or "
                         "head the column 'time [s]' (ns, us, ms, s, min, h, d)",
                         text);
    moment->form = FORM_NUMBER;
    return quantity_parse_time_in(plain, unit_ns, &moment->part_ns, error);
}

static bool parse_moment(const timeline_t *self, const char *text, moment_t *moment,
                         GError **error) {
    if (!*text)
        return error_set(error, "this row has no time");
    if (timeline_is_date(text))
        return parse_date(text, moment, error);
    if (first_separator(text) == ':')
        return parse_clock(text, moment, error);
    return parse_number(self, text, moment, error);
}

bool timeline_next(timeline_t *self, const char *cell, int64_t *time_ns, GError **error) {
    moment_t moment = {0};
    if (!parse_moment(self, cell, &moment, error))
        return false;
    if (self->form == FORM_UNSEEN) {
        self->form = moment.form;
        if (moment.form >= FORM_LOCAL_DATE) {
            self->origin_s = moment.whole_s;
            self->origin_ns = moment.part_ns;
        }
    }
    if (moment.form != self->form)
        return error_set(error,
                         "'%.60s' differs in form from the first time; numbers, dates with a zone "
                         "and dates without one do not mix",
                         cell);
    __int128 elapsed_ns =
        (__int128)(moment.whole_s - self->origin_s) * NS_PER_S + moment.part_ns - self->origin_ns;
    if (elapsed_ns < self->last_ns)
        return error_set(error, "the time '%.60s' is before that of the row above; sort the rows",
                         cell);
    if (elapsed_ns >= ORR_NEVER)
        return error_set(error, "the time '%.60s' is past the limit of 292 years", cell);
    *time_ns = self->last_ns = (int64_t)elapsed_ns;
    return true;
}
