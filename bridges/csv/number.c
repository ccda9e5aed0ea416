#include "number.h"

#include <glib.h>
#include <string.h>

enum { GROUP_DIGITS = 3 };

static const char DIGITS[] = "0123456789";
static const char MINUS_SIGN[] = "\u2212";

static const char *skip_sign(const char *text) {
    if (g_str_has_prefix(text, MINUS_SIGN))
        return text + strlen(MINUS_SIGN);
    return text + (*text == '-' || *text == '+');
}

bool number_is_begun(const char *text) {
    const char *at = skip_sign(text);
    return g_ascii_isdigit(at[*at == '.' || *at == ',']);
}

static const char *copy_digits(const char *at, char **out) {
    while (g_ascii_isdigit(*at))
        *(*out)++ = *at++;
    return at;
}

static bool starts_group(const char *at, char mark) {
    if (!*at || *at == mark)
        return false;
    bool separates = strchr(".,'", *at) || g_unichar_isspace(g_utf8_get_char(at));
    return separates && strspn(g_utf8_next_char(at), DIGITS) == GROUP_DIGITS;
}

static const char *copy_whole_part(const char *start, char mark, char **out) {
    const char *at = copy_digits(start, out);
    if (at > start && at - start <= GROUP_DIGITS && *start != '0')
        while (starts_group(at, mark))
            at = copy_digits(g_utf8_next_char(at), out);
    return at;
}

static const char *copy_exponent(const char *at, char **out) {
    if (*at != 'e' && *at != 'E')
        return at;
    const char *digits = skip_sign(at + 1);
    if (!g_ascii_isdigit(*digits))
        return at;
    *(*out)++ = 'e';
    if (digits > at + 1 && at[1] != '+')
        *(*out)++ = '-';
    return copy_digits(digits, out);
}

const char *number_scan(const char *text, char mark, char plain[NUMBER_TEXT_SIZE]) {
    const char *at = skip_sign(text);
    if (strlen(text) >= NUMBER_TEXT_SIZE || !g_ascii_isdigit(at[*at == mark]))
        return NULL;
    char *out = plain;
    if (at > text && *text != '+')
        *out++ = '-';
    at = copy_whole_part(at, mark, &out);
    if (*at == mark) {
        *out++ = '.';
        at = copy_digits(at + 1, &out);
    }
    at = copy_exponent(at, &out);
    *out = '\0';
    while (g_unichar_isspace(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

static bool reads_with(const char *text, char mark) {
    char plain[NUMBER_TEXT_SIZE];
    const char *rest = number_scan(text, mark, plain);
    return rest && !strpbrk(rest, "., ") && !g_ascii_isdigit(*rest);
}

char number_mark(const char *text) {
    if (!strpbrk(text, ".,"))
        return 0;
    bool point = reads_with(text, '.');
    bool comma = reads_with(text, ',');
    if (point == comma)
        return point ? '?' : '\0';
    return point ? '.' : ',';
}
