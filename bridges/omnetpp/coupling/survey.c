#include "survey.h"

#include <inttypes.h>
#include <string.h>

#define CLOCK_LINE "survey clock "
#define NODE_LINE "survey node "
#define UNUSED_LINE "survey unused "

survey_t *survey_new(int64_t ticks_per_s) {
    survey_t *self = g_new(survey_t, 1);
    *self = (survey_t){.ticks_per_s = ticks_per_s,
                       .nodes = g_ptr_array_new_null_terminated(1, g_free, TRUE),
                       .hops_ticks = g_array_new(FALSE, FALSE, sizeof(int64_t)),
                       .unused = g_ptr_array_new_with_free_func(g_free)};
    return self;
}

void survey_destroy(survey_t **self) {
    if (!*self)
        return;
    g_ptr_array_unref((*self)->nodes);
    g_array_unref((*self)->hops_ticks);
    g_ptr_array_unref((*self)->unused);
    g_clear_pointer(self, g_free);
}

void survey_add_node(survey_t *self, const char *path, int64_t hop_ticks) {
    g_ptr_array_add(self->nodes, g_strdup(path));
    g_array_append_val(self->hops_ticks, hop_ticks);
}

void survey_add_unused(survey_t *self, const char *key) {
    g_ptr_array_add(self->unused, g_strdup(key));
}

char *survey_format(const survey_t *self) {
    GString *text = g_string_new("");
    g_string_append_printf(text, CLOCK_LINE "%" PRId64 "\n", self->ticks_per_s);
    for (guint i = 0; i < self->nodes->len; i++)
        g_string_append_printf(text, NODE_LINE "%" PRId64 " %s\n",
                               g_array_index(self->hops_ticks, int64_t, i),
                               (const char *)self->nodes->pdata[i]);
    for (guint i = 0; i < self->unused->len; i++)
        g_string_append_printf(text, UNUSED_LINE "%s\n", (const char *)self->unused->pdata[i]);
    return g_string_free(text, FALSE);
}

survey_t *survey_parse(const char *output) {
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    survey_t *self = NULL;
    for (char **line = lines; *line; line++) {
        if (!self && g_str_has_prefix(*line, CLOCK_LINE)) {
            self = survey_new(g_ascii_strtoll(*line + strlen(CLOCK_LINE), NULL, 10));
        } else if (self && g_str_has_prefix(*line, NODE_LINE)) {
            char *path;
            int64_t hop_ticks = g_ascii_strtoll(*line + strlen(NODE_LINE), &path, 10);
            survey_add_node(self, g_strchug(path), hop_ticks);
        } else if (self && g_str_has_prefix(*line, UNUSED_LINE)) {
            survey_add_unused(self, *line + strlen(UNUSED_LINE));
        }
    }
    return self;
}
