#include "check.h"

#include "base/error.h"
#include "base/options.h"
#include "base/quantity.h"
#include "commands.h"
#include "describe.h"
#include "programs.h"
#include "terminal.h"

static const char SUMMARY[] =
    "Checks a scenario's keys, files, ports, types, units and cycles, without simulating.\n"
    "The ports of a federate with a `command` are known only once it runs.";

int check_scenario(checked_t *self, const char *path, const overrides_t *overrides,
                   size_t most_bridges) {
    self->scenario = scenario_load(path, overrides);
    if (self->scenario->problem_count == 0)
        self->commands = programs_of(self->scenario);
    if (self->scenario->problem_count > 0) {
        terminal_print(stderr, "%s", self->scenario->problems->str);
        return STATUS_BAD_INPUT;
    }
    g_autoptr(GError) error = NULL;
    self->crew = crew_new(&error);
    if (!self->crew) {
        terminal_print(stderr, "orrery: %s\n", error->message);
        return STATUS_FAILED;
    }
    self->forking = g_hash_table_new(g_str_hash, g_str_equal);
    return describe_and_wire(self->scenario, self->commands, self->crew, most_bridges,
                             self->forking);
}

void checked_release(checked_t *self) {
    crew_destroy(&self->crew);
    g_clear_pointer(&self->forking, g_hash_table_unref);
    scenario_destroy(&self->scenario);
}

static void print_verdict(const scenario_t *scenario, const char *path) {
    char until[QUANTITY_TEXT_SIZE];
    terminal_print(stderr, "%s", scenario->warnings->str);
    terminal_print(stdout, "%s is valid: %zu federate%s, %zu link%s, until %s\n", path,
                   scenario->federate_count, scenario->federate_count == 1 ? "" : "s",
                   scenario->link_count, scenario->link_count == 1 ? "" : "s",
                   quantity_format_duration(scenario->until_ns, until));
    for (size_t i = 0; i < scenario->federate_count; i++) {
        if (scenario->federates[i].command) {
            puts(
                "The settings and ports of federates with a 'command' are checked when they join.");
            return;
        }
    }
}

int check_command(int argc, char **argv) {
    g_auto(overrides_t) overrides = {0};
    const GOptionEntry entries[] = {OVERRIDES_OPTIONS(&overrides), G_OPTION_ENTRY_NULL};
    if (!options_parse(&argc, &argv, "SCENARIO", SUMMARY, entries))
        return STATUS_BAD_INPUT;
    if (argc != 2)
        return options_refuse("give one scenario file");
    g_auto(checked_t) checked = {0};
    int status = check_scenario(&checked, argv[1], &overrides, SIZE_MAX);
    if (status == STATUS_COMPLETED)
        print_verdict(checked.scenario, argv[1]);
    return status;
}
