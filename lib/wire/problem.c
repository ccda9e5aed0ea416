#include "wire/problem.h"

#include "base/error.h"

Orrery__Problem *problem_new(arena_t *arena, const Orrery__Place *place, const char *message) {
    /* Protobuf strings, and JSON later, must be UTF-8, whatever a simulator printed. */
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    Orrery__Problem *problem = arena_message(arena, &orrery__problem__descriptor);
    problem->message = arena_text(arena, valid);
    problem->place = place ? arena_copy(arena, &place->base) : NULL;
    return problem;
}

char *problem_text(const Orrery__Place *place, const char *message) {
    if (!place)
        return g_strdup(message);
    if (place->line == 0)
        return g_strdup_printf("%s: %s", place->file, message);
    return g_strdup_printf("%s:%u:%u: %s", place->file, place->line, place->column, message);
}

bool problem_at(GError **error, const Orrery__Place *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *text = problem_text(place, message);
    return error_set(error, "%s", text);
}

Orrery__Outcome *outcome_new(arena_t *arena, int exit_status, const char *federate,
                             const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    Orrery__Outcome *outcome = arena_message(arena, &orrery__outcome__descriptor);
    outcome->exit_status = (uint32_t)exit_status;
    outcome->federate = arena_text(arena, federate ? federate : "");
    outcome->reason = arena_text(arena, reason);
    return outcome;
}

Orrery__Outcome *outcome_of_problems(arena_t *arena, const char *federate,
                                     Orrery__Problem *const *problems, size_t count) {
    g_autoptr(GString) reason = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *text = problem_text(problems[i]->place, problems[i]->message);
        if (i > 0)
            g_string_append_c(reason, '\n');
        if (!problems[i]->place)
            g_string_append_printf(reason, "federate '%s' failed: ", federate);
        g_string_append(reason, text);
    }
    int status = problems[0]->place ? STATUS_BAD_INPUT : STATUS_FAILED;
    return outcome_new(arena, status, federate, "%s", reason->str);
}

Orrery__Outcome *outcome_of_exit(arena_t *arena, const Orrery__Exit *exit) {
    Orrery__Outcome *outcome =
        outcome_new(arena, STATUS_FAILED, exit->federate, "federate '%s' %s%s", exit->federate,
                    exit->how, exit->failed ? "" : " without leaving the run");
    outcome->vanished = true;
    return outcome;
}
