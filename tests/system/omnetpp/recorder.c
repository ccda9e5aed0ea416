/* Prints each call that OMNeT++ makes of the coupling as a line "transcript ...", for replay.c.
 * The linker's --wrap sends the calls here. Transits are numbered from 1; frames are in base 64. */
#include "coupling/coupling.h"

#include <inttypes.h>
#include <stdio.h>

#define WRAP(function)                                                                             \
    __typeof__(function) real_##function __asm__("__real_" #function);                             \
    __typeof__(function) wrap_##function __asm__("__wrap_" #function)

WRAP(coupling_start);
WRAP(coupling_step);
WRAP(coupling_deliver);
WRAP(coupling_reach_host);
WRAP(transit_note_drop);
WRAP(transit_end);

static GHashTable *numbers;
static unsigned last_number;

static unsigned number_of(transit_t *transit) {
    return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, transit));
}

void wrap_coupling_start(coupling_t *self, const survey_t *survey) {
    numbers = g_hash_table_new(NULL, NULL);
    g_autofree char *text = survey_format(survey);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    for (char **line = lines; *line; line++)
        printf("transcript %s\n", *line);
    real_coupling_start(self, survey);
}

step_t wrap_coupling_step(coupling_t *self, const agenda_t *agenda, entry_t *entry) {
    step_t step = real_coupling_step(self, agenda, entry);
    printf(
        "transcript %s %" PRId64 " %" PRId64,
        (const char *[]){[STEP_EVENT] = "event", [STEP_INPUT] = "input", [STEP_END] = "end"}[step],
        agenda->first_ticks, agenda->first_in_a_node_ticks());
    if (step == STEP_INPUT) {
        g_hash_table_insert(numbers, entry->transit, GUINT_TO_POINTER(++last_number));
        g_autofree char *frame = g_base64_encode(entry->frame.data, entry->frame.size);
        printf(" %zu %" PRId64 " %s", entry->node, entry->time_ticks, frame);
    }
    printf("\n");
    return step;
}

void wrap_coupling_deliver(coupling_t *self, size_t node, span_t frame, transit_t *transit,
                           int64_t time_ticks) {
    g_autofree char *text = g_base64_encode(frame.data, frame.size);
    printf("transcript deliver %u %" PRId64 " %zu %s\n", number_of(transit), time_ticks, node,
           text);
    real_coupling_deliver(self, node, frame, transit, time_ticks);
}

void wrap_coupling_reach_host(coupling_t *self, transit_t *transit, int64_t time_ticks) {
    printf("transcript host %u %" PRId64 "\n", number_of(transit), time_ticks);
    real_coupling_reach_host(self, transit, time_ticks);
}

void wrap_transit_note_drop(transit_t *self, int reason) {
    printf("transcript drop %u %d\n", number_of(self), reason);
    real_transit_note_drop(self, reason);
}

void wrap_transit_end(transit_t **self) {
    printf("transcript gone %u\n", number_of(*self));
    real_transit_end(self);
}
