#include "base/error.h"
#include "base/options.h"
#include "base/service.h"
#include "server.h"

#include <stdio.h>

static const char SUMMARY[] =
    "Gathers the federates and services of an Orrery run, configures them from the scenario, and\n"
    "publishes what they observe. `orrery run` starts it for you.";

static int serve(scenario_t *scenario, const char *endpoint, bool insecure) {
    service_raise_file_limit();
    g_autoptr(GError) error = NULL;
    federation_t *federation = federation_new(scenario);
    int status = STATUS_BAD_INPUT;
    if (server_run(federation, endpoint, insecure, service_signal_fd(0), &error)) {
        status = (int)federation_outcome(federation)->exit_status;
        (void)fprintf(stderr, "%s\n", federation_outcome(federation)->reason);
    } else {
        (void)fprintf(stderr, "orrery-broker: %s\n", error->message);
    }
    federation_destroy(&federation);
    return status;
}

int main(int argc, char **argv) {
    g_autofree char *endpoint = NULL;
    gboolean insecure = FALSE;
    g_auto(overrides_t) overrides = {0};
    const GOptionEntry entries[] = {
        {"bind", 0, 0, G_OPTION_ARG_FILENAME, &endpoint,
         "Where to listen: ipc://PATH or tcp://ADDRESS:PORT", "ENDPOINT"},
        {"insecure", 0, 0, G_OPTION_ARG_NONE, &insecure, "Allow listening off loopback", NULL},
        OVERRIDES_OPTIONS(&overrides),
        G_OPTION_ENTRY_NULL};
    if (!options_parse(&argc, &argv, "SCENARIO", SUMMARY, entries))
        return STATUS_BAD_INPUT;
    if (!endpoint || argc != 2)
        return options_refuse("give --bind ENDPOINT and one scenario");

    scenario_t *scenario = scenario_load(argv[1], &overrides);
    (void)fputs(scenario->problems->str, stderr);
    int status = scenario->problem_count ? STATUS_BAD_INPUT : serve(scenario, endpoint, insecure);
    scenario_destroy(&scenario);
    return status;
}
