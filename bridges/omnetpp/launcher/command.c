#include "command.h"

#include <string.h>

#define CONFIG "orrery-scenario"

/* OMNeT++ multiplies the seed set by the number of generators, in an int. */
enum { SEED_SETS = 1 << 24 };

/* The run is one simulation, which ends when Orrery says so and never asks the user anything. */
static const char *const FIXED_OPTIONS[] = {"-uCmdenv",
                                            "-r0",
                                            "--scheduler-class=orrery::Scheduler",
                                            "--sim-time-limit=-1s",
                                            "--cpu-time-limit=-1s",
                                            "--real-time-limit=-1s",
                                            "--cmdenv-interactive=false",
                                            "--cmdenv-redirect-output=false",
                                            "--debug-on-errors=false",
                                            "--debugger-attach-on-error=false",
                                            "--debugger-attach-on-startup=false",
                                            NULL};

static const char *const NO_RECORDING[] = {
    "--**.scalar-recording=false",    "--**.vector-recording=false", "--**.param-recording=false",
    "--**.statistic-recording=false", "--record-eventlog=false",     NULL};

static const struct {
    const char *option;
    const char *extension;
} RESULT_FILES[] = {{"output-scalar-file", "sca"},
                    {"output-vector-file", "vec"},
                    {"eventlog-file", "elog"},
                    {"snapshot-file", "sna"}};

/* The first line that matches a parameter sets it. So the scenario's come before the user's file,
 * and the default that makes INET's own packets fit for guests comes after it. */
char *command_added_ini(const model_t *model) {
    return g_strdup_printf("[General]\n**.crcMode = \"computed\"\n"
                           "[Config " CONFIG "]\nextends = %s\n%s",
                           model->config, model->parameters->str);
}

G_GNUC_PRINTF(2, 3) static void add(GStrvBuilder *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *word = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(command, word);
}

static bool add_ned_folder(GStrvBuilder *command, const char *folder, GError **error) {
    if (strpbrk(folder, ":;"))
        return error_set(error,
                         "OMNeT++ cannot load NED files from %s, as it splits paths at ':' "
                         "and ';'",
                         folder);
    add(command, "-n%s", folder);
    return true;
}

static bool add_ned_folders(GStrvBuilder *command, const command_parts_t *parts, GError **error) {
    const GPtrArray *given = parts->model->ned_folders;
    g_autofree char *inet = g_build_filename(parts->installation->inet, "src", NULL);
    g_autofree char *beside_ini = g_path_get_dirname(parts->model->ini);
    bool added = add_ned_folder(command, inet, error) &&
                 add_ned_folder(command, parts->installation->plugin, error) &&
                 (given->len > 0 || add_ned_folder(command, beside_ini, error));
    for (guint i = 0; added && i < given->len; i++)
        added = add_ned_folder(command, given->pdata[i], error);
    return added;
}

/* INET lists there the packages of the features that it was built without. */
static void add_ned_exclusions(GStrvBuilder *command, const char *inet) {
    g_autofree char *path = g_build_filename(inet, ".nedexclusions", NULL);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return;
    g_auto(GStrv) packages = g_strsplit_set(text, "\r\n", -1);
    for (char **package = packages; *package; package++) {
        /* EthernetSwitch needs this package's interface, even where it lacks the layer's code. */
        if (g_str_equal(*package, "inet.linklayer.ieee8021r"))
            add(command, "--**.ieee8021r.typename=\"\"");
        else if (**package)
            add(command, "-x%s", *package);
    }
}

static bool add_results(GStrvBuilder *command, const command_parts_t *parts, GError **error) {
    const char *folder = parts->results ? parts->results : g_get_tmp_dir();
    if (strpbrk(folder, "\"\\\n") || strstr(folder, "${"))
        return error_set(error,
                         "OMNeT++ cannot write into %s; choose a path without quotes, "
                         "backslashes or '${'",
                         folder);
    add(command, "--result-dir=%s", folder);
    for (size_t i = 0; i < G_N_ELEMENTS(RESULT_FILES); i++)
        add(command, "--%s=\"%s/%s.%s\"", RESULT_FILES[i].option, folder, parts->name,
            RESULT_FILES[i].extension);
    if (!parts->results)
        g_strv_builder_addv(command, (const char **)NO_RECORDING);
    return true;
}

char **command_build(const command_parts_t *parts, GError **error) {
    const installation_t *installation = parts->installation;
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    add(command, "%s/" INSTALLATION_PROGRAM, installation->omnetpp);
    add(command, "-l%s/" INSTALLATION_INET_LIBRARY, installation->inet);
    add(command, "-l%s/" INSTALLATION_PLUGIN, installation->plugin);
    for (guint i = 0; i < parts->model->libraries->len; i++)
        add(command, "-l%s", (const char *)parts->model->libraries->pdata[i]);
    add(command, "-f%s", parts->model->ini);
    add(command, "-f%s", parts->added_ini);
    add(command, "-c" CONFIG);
    add(command, "--seed-set=%u", (unsigned)(parts->seed % SEED_SETS));
    g_strv_builder_addv(command, (const char **)FIXED_OPTIONS);
    add_ned_exclusions(command, installation->inet);
    if (!add_ned_folders(command, parts, error) || !add_results(command, parts, error))
        return NULL;
    return g_strv_builder_end(command);
}
