#include "base/nearest.h"

#include <glib.h>
#include <string.h>

enum { MAX_COMPARED = 64, MAX_LISTED = 12, MAX_QUOTED = 100 };

/* Edits between the starts of two names, ignoring case; a swap of neighbours is one edit. */
static size_t edit_distance(const char *a, const char *b) {
    size_t a_size = strnlen(a, MAX_COMPARED);
    size_t b_size = strnlen(b, MAX_COMPARED);
    unsigned char edits[MAX_COMPARED + 1][MAX_COMPARED + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = (unsigned char)(i + j);
                continue;
            }
            int differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            int best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
            best = MIN(best, edits[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = (unsigned char)best;
        }
    }
    return edits[a_size][b_size];
}

bool nearest_is_close(const char *typed, const char *name) {
    return edit_distance(typed, name) <= MAX(1, MIN(strlen(name), MAX_COMPARED) / 3);
}

static const char *nearest_name(const char *typed, const char *const *names) {
    const char *best = NULL;
    size_t best_edits = G_MAXSIZE;
    for (; *names; names++) {
        /* An abbreviation, such as "temp", is as good as two slips. */
        size_t edits = edit_distance(typed, *names);
        if (strlen(typed) >= 3 && g_str_has_prefix(*names, typed))
            edits = MIN(edits, 2);
        if (edits < best_edits) {
            best = *names;
            best_edits = edits;
        }
    }
    return best;
}

char *nearest_complaint(const char *what, const char *typed, const char *const *names) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "unknown %s '%.*s'", what, MAX_QUOTED, typed);
    const char *best = nearest_name(typed, names);
    if (!best) {
        g_string_append(text, "; there are none here");
        return g_string_free(text, FALSE);
    }
    g_string_append_printf(text, "; did you mean '%s'?", best);
    if (names[1] && !nearest_is_close(typed, best)) {
        size_t listed = 0;
        for (; names[listed] && listed < MAX_LISTED; listed++)
            g_string_append_printf(text, "%s%s", listed ? ", " : " (choose from ", names[listed]);
        g_string_append(text, names[listed] ? ", ...)" : ")");
    }
    return g_string_free(text, FALSE);
}
