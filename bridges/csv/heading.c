#include "heading.h"

#include "base/quantity.h"

#include <string.h>

typedef struct {
    const char *spellings[8];
    int64_t length_ns;
} time_unit_t;

static const time_unit_t TIME_UNITS[] = {
    {{"ns", "nanosecond", "nanoseconds"}, 1},
    {{"us", "µs", "μs", "usec", "microsecond", "microseconds"}, NS_PER_US},
    {{"ms", "msec", "millis", "millisecond", "milliseconds"}, NS_PER_MS},
    {{"s", "sec", "secs", "second", "seconds"}, NS_PER_S},
    {{"min", "mins", "minute", "minutes"}, 60 * NS_PER_S},
    {{"h", "hr", "hrs", "hour", "hours"}, 3600 * NS_PER_S},
    {{"d", "day", "days"}, 86400 * NS_PER_S}};

static const char *const TIME_NAMES[] = {"time", "timestamp", "datetime", "elapsed", NULL};
static const char WORD_BREAKS[] = "_ /-";

static char *narrow_brackets(const char *text) {
    static const char *const WIDE[][2] = {{"（", " ("}, {"）", ")"}, {"［", "["}, {"］", "]"}};
    GString *narrow = g_string_new(text);
    for (size_t i = 0; i < G_N_ELEMENTS(WIDE); i++)
        g_string_replace(narrow, WIDE[i][0], WIDE[i][1], 0);
    return g_string_free(narrow, FALSE);
}

/* The bracket that opens what the last character closes, or NULL. */
static char *last_bracket(char *text) {
    size_t size = strlen(text);
    if (size == 0 || !strchr("])", text[size - 1]))
        return NULL;
    int depth = 0;
    for (size_t at = size; at-- > 0;) {
        depth += (strchr("])", text[at]) != NULL) - (strchr("[(", text[at]) != NULL);
        if (depth == 0)
            return text + at;
    }
    return NULL;
}

static int64_t length_ns(const char *unit) {
    g_autofree char *lower = g_utf8_strdown(unit, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(TIME_UNITS); i++)
        if (g_strv_contains(TIME_UNITS[i].spellings, lower))
            return TIME_UNITS[i].length_ns;
    return 0;
}

void heading_adopt_unit(heading_t *self, const char *text) {
    g_autofree char *unit = narrow_brackets(text);
    size_t size = strlen(g_strstrip(unit));
    const char *bracket = last_bracket(unit);
    if (bracket && bracket == unit)
        unit[0] = unit[size - 1] = ' ';
    if (self->unit || !*g_strstrip(unit) || strcmp(unit, "-") == 0)
        return;
    /* As a product of units, "deg C" would be degrees of arc times coulombs. */
    if (g_ascii_strcasecmp(unit, "deg C") == 0 || g_ascii_strcasecmp(unit, "deg F") == 0)
        self->unit = g_strdup_printf("deg%c", g_ascii_toupper(unit[strlen("deg ")]));
    else
        self->unit = g_steal_pointer(&unit);
}

heading_t heading_parse(const char *text) {
    heading_t self = {.name = narrow_brackets(text)};
    g_strdelimit(self.name, "\n\t", ' '); /* a heading wrapped within its cell */
    char *bracket = last_bracket(self.name);
    if (!bracket || bracket == self.name)
        return self;
    /* x[2] and der(x) are names, as FMI tools write them. */
    bool is_index = bracket[1 + strspn(bracket + 1, "0123456789,")] == ']';
    bool is_derivative = g_str_has_prefix(self.name, "der(") && bracket[-1] != ' ';
    if (bracket[-1] == ' ' || !(is_index || (is_derivative && *bracket == '('))) {
        heading_adopt_unit(&self, bracket);
        *bracket = '\0';
        g_strchomp(self.name);
    }
    return self;
}

void heading_clear(heading_t *self) {
    g_clear_pointer(&self->name, g_free);
    g_clear_pointer(&self->unit, g_free);
}

/* The unit of time that the last word of the name spells, as in "time_ms" or "hours"; or 0. */
static int64_t length_in_name_ns(const char *name) {
    const char *word = name + strlen(name);
    while (word > name && !strchr(WORD_BREAKS, word[-1]))
        word--;
    /* Alone, h and d are more often a height and a distance. */
    return word == name && strlen(word) == 1 ? 0 : length_ns(word);
}

time_hint_t heading_time_hint(const heading_t *self) {
    g_autofree char *first = g_utf8_strdown(self->name, (gssize)strcspn(self->name, WORD_BREAKS));
    const char *rest = self->name + strcspn(self->name, WORD_BREAKS);
    rest += strspn(rest, WORD_BREAKS);
    if (strcmp(first, "date") == 0 && (!*rest || g_ascii_strcasecmp(rest, "time") == 0))
        return TIME_HINT_DATE;
    if (*rest && !length_ns(rest))
        return TIME_HINT_NONE;
    if (g_strv_contains(TIME_NAMES, first))
        return TIME_HINT_NAME;
    bool is_short = strcmp(first, "t") == 0 || (!*rest && length_in_name_ns(first));
    return is_short && heading_time_unit_ns(self) ? TIME_HINT_UNIT : TIME_HINT_NONE;
}

int64_t heading_time_unit_ns(const heading_t *self) {
    if (self->unit)
        return length_ns(self->unit);
    int64_t unit_ns = length_in_name_ns(self->name);
    return unit_ns ? unit_ns : NS_PER_S;
}
