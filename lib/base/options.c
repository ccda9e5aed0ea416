#include "base/options.h"

#include "base/error.h"
#include "base/nearest.h"

#include <stdio.h>
#include <string.h>

int options_refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "%s: %s\nTry '%s --help'.\n", g_get_prgname(), message, g_get_prgname());
    return STATUS_BAD_INPUT;
}

static void refuse_unknown(const char *argument, const GOptionEntry *entries) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (; entries->long_name; entries++)
        g_ptr_array_add(names, g_strconcat("--", entries->long_name, NULL));
    g_ptr_array_add(names, g_strdup("--help"));
    g_ptr_array_add(names, NULL);
    g_autofree char *typed = g_strndup(argument, strcspn(argument, "="));
    g_autofree char *complaint = nearest_complaint("option", typed, (const char **)names->pdata);
    options_refuse("%s", complaint);
}

/* GLib would recode its help for the locale, which we never set. */
static void print_as_is(const char *text) {
    (void)fputs(text, stdout);
}

bool options_parse(int *argc, char ***argv, const char *operands, const char *summary,
                   const GOptionEntry *entries) {
    g_set_print_handler(print_as_is);
    g_autoptr(GOptionContext) context = g_option_context_new(operands);
    g_option_context_set_summary(context, summary);
    g_option_context_add_main_entries(context, entries, NULL);
    g_option_context_set_ignore_unknown_options(context, TRUE);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, argc, argv, &error)) {
        options_refuse("%s", error->message);
        return false;
    }
    for (int i = 1; i < *argc; i++) {
        if (strcmp((*argv)[i], "--") == 0) {
            memmove(*argv + i, *argv + i + 1, (size_t)(*argc - i) * sizeof(char *));
            --*argc;
            break;
        }
        if ((*argv)[i][0] == '-') {
            refuse_unknown((*argv)[i], entries);
            return false;
        }
    }
    return true;
}
