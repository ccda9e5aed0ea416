/* An FMU that plays back a transcript of FMI calls, and aborts at any call that is not the next.
 *
 * The transcript is resources/tape.txt. A line is "CALL ARGUMENTS -> STATUS|VALUE|VALUE", or
 * "log STATUS MESSAGE", which the next call logs. In place of a status, "crash" and "exit" end the
 * process. Given resources/real.so, it passes each call on to that, and prints the transcript. */
#include "fmi2_api.h"

#include <dlfcn.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REAL(function) ((__typeof__(function) *)dlsym(real, #function))

static void *real;
static fmi2_callbacks_t importer;
static GStrv lines;
static char **next_line;
static GString *call;
static GStrv answer; /* the status, then the values */

static void G_GNUC_PRINTF(1, 2) begin(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_string_vprintf(call, format, arguments);
    va_end(arguments);
}

static void begin_access(const char *function, const fmi2_reference_t *references, size_t count) {
    begin("%s", function);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(call, " %u", references[i]);
}

static fmi2_status_t record(fmi2_status_t status, const GString *values) {
    (void)fprintf(stderr, "recorded: %s -> %d%s\n", call->str, status, values ? values->str : "");
    return status;
}

static fmi2_status_t replay(void) {
    for (; g_str_has_prefix(*next_line, "log "); next_line++)
        importer.log(importer.environment, "tape", (*next_line)[strlen("log ")] - '0', "tape", "%s",
                     *next_line + strlen("log 0 "));
    g_string_append(call, " -> ");
    if (!g_str_has_prefix(*next_line, call->str)) {
        (void)fprintf(stderr, "tape: expected '%s', got '%s'\n", *next_line, call->str);
        abort();
    }
    g_strfreev(answer);
    answer = g_strsplit(*next_line++ + call->len, "|", -1);
    if (!**next_line)
        (void)fprintf(stderr, "tape: played to the end\n");
    if (strcmp(answer[0], "crash") == 0)
        (void)raise(SIGSEGV);
    if (strcmp(answer[0], "exit") == 0)
        exit(0);
    return answer[0][0] - '0';
}

void *fmi2Instantiate(const char *instance, fmi2_kind_t kind, const char *guid,
                      const char *resource_uri, const fmi2_callbacks_t *callbacks,
                      fmi2_bool_t visible, fmi2_bool_t logging) {
    importer = *callbacks;
    call = g_string_new(NULL);
    begin("fmi2Instantiate %s %d %d %d", instance, kind, visible, logging);
    g_autofree char *resources = g_filename_from_uri(resource_uri, NULL, NULL);
    g_autofree char *binary = g_build_filename(resources, "real.so", NULL);
    real = g_file_test(binary, G_FILE_TEST_EXISTS) ? dlopen(binary, RTLD_NOW) : NULL;
    if (real) {
        void *component =
            REAL(fmi2Instantiate)(instance, kind, guid, resource_uri, callbacks, visible, logging);
        record(component ? FMI2_OK : FMI2_ERROR, NULL);
        return component;
    }
    (void)fprintf(stderr, "tape: resources at %s\n", resource_uri);
    g_autofree char *path = g_build_filename(resources, "tape.txt", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return NULL;
    next_line = lines = g_strsplit(text, "\n", -1);
    return replay() == FMI2_OK ? lines : NULL;
}

void fmi2FreeInstance(void *component) {
    begin("fmi2FreeInstance");
    if (real) {
        REAL(fmi2FreeInstance)(component);
        record(FMI2_OK, NULL);
    } else {
        replay();
    }
}

#define PASS(function, ...) (real ? record(REAL(function)(__VA_ARGS__), NULL) : replay())

fmi2_status_t fmi2SetupExperiment(void *component, fmi2_bool_t has_tolerance, double tolerance,
                                  double start_s, fmi2_bool_t has_stop, double stop_s) {
    begin("fmi2SetupExperiment %d %g %g %d %.15g", has_tolerance, tolerance, start_s, has_stop,
          stop_s);
    return PASS(fmi2SetupExperiment, component, has_tolerance, tolerance, start_s, has_stop,
                stop_s);
}

fmi2_status_t fmi2DoStep(void *component, double from_s, double size_s, fmi2_bool_t no_rollback) {
    begin("fmi2DoStep %.15g %.15g", from_s, size_s);
    return PASS(fmi2DoStep, component, from_s, size_s, no_rollback);
}

/* Only ever played back. */
fmi2_status_t fmi2GetBooleanStatus(void *component, fmi2_question_t question, fmi2_bool_t *value) {
    (void)component;
    begin("fmi2GetBooleanStatus %d", question);
    fmi2_status_t status = replay();
    *value = answer[1][0] == '1';
    return status;
}

#define TRANSITION(function)                                                                       \
    fmi2_status_t function(void *component) {                                                      \
        begin(#function);                                                                          \
        return PASS(function, component);                                                          \
    }

#define SETTER(function, values_t, format)                                                         \
    fmi2_status_t function(void *component, const fmi2_reference_t *references, size_t count,      \
                           values_t values) {                                                      \
        begin_access(#function, references, count);                                                \
        for (size_t i = 0; i < count; i++)                                                         \
            g_string_append_printf(call, "|" format, values[i]);                                   \
        return PASS(function, component, references, count, values);                               \
    }

#define GETTER(function, values_t, format, parse)                                                  \
    fmi2_status_t function(void *component, const fmi2_reference_t *references, size_t count,      \
                           values_t values) {                                                      \
        begin_access(#function, references, count);                                                \
        fmi2_status_t status =                                                                     \
            real ? REAL(function)(component, references, count, values) : replay();                \
        g_autoptr(GString) texts = g_string_new(NULL);                                             \
        for (size_t i = 0; i < count; i++) {                                                       \
            if (!real)                                                                             \
                values[i] = parse(answer[i + 1]);                                                  \
            g_string_append_printf(texts, "|" format, values[i]);                                  \
        }                                                                                          \
        return real ? record(status, texts) : status;                                              \
    }

#define AS_REAL(text) g_ascii_strtod(text, NULL)
#define AS_INT(text) ((int)g_ascii_strtoll(text, NULL, 10))
#define AS_STRING(text) (text)

TRANSITION(fmi2EnterInitializationMode)
TRANSITION(fmi2ExitInitializationMode)
TRANSITION(fmi2Terminate)
SETTER(fmi2SetReal, const double *, "%.17g")
SETTER(fmi2SetInteger, const int *, "%d")
SETTER(fmi2SetBoolean, const int *, "%d")
SETTER(fmi2SetString, const char *const *, "%s")
GETTER(fmi2GetReal, double *, "%.17g", AS_REAL)
GETTER(fmi2GetInteger, int *, "%d", AS_INT)
GETTER(fmi2GetBoolean, int *, "%d", AS_INT)
GETTER(fmi2GetString, const char **, "%s", AS_STRING)
