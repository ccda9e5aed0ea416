/* Stands in for opp_run with the plug-in. It prints its arguments and its last ini file, then makes
 * the calls in the transcript that the variable TRANSCRIPT names (see recorder.c), and aborts if
 * the coupling answers otherwise than it did. A line "<!> ..." is an error of OMNeT++'s. */
#include "coupling/coupling.h"

#include <stdio.h>

typedef struct {
    coupling_t *coupling;
    GPtrArray *transits; /* by number */
} replay_t;

static int64_t in_a_node_ticks;

static int64_t first_in_a_node_ticks(void) {
    return in_a_node_ticks;
}

static int64_t number(const char *word) {
    return g_ascii_strtoll(word, NULL, 10);
}

static char *read_text(const char *path) {
    char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        g_error("cannot read %s", path);
    return text;
}

static void print_arguments(char **argv) {
    const char *ini = NULL;
    for (char **word = argv + 1; *word; word++) {
        printf("argument %s\n", *word);
        if (g_str_has_prefix(*word, "-f"))
            ini = *word + 2;
    }
    g_autofree char *text = read_text(ini);
    printf("%s", text);
}

static void step(replay_t *self, char **words, step_t expected) {
    in_a_node_ticks = number(words[2]);
    agenda_t agenda = {number(words[1]), first_in_a_node_ticks};
    entry_t entry;
    step_t taken = coupling_step(self->coupling, &agenda, &entry);
    g_assert_cmpint(taken, ==, expected);
    if (taken != STEP_INPUT)
        return;
    g_autofree char *frame = g_base64_encode(entry.frame.data, entry.frame.size);
    g_assert_cmpuint(entry.node, ==, number(words[3]));
    g_assert_cmpint(entry.time_ticks, ==, number(words[4]));
    g_assert_cmpstr(frame, ==, words[5]);
    g_ptr_array_add(self->transits, entry.transit);
}

static void tell_of_transit(replay_t *self, char **words) {
    transit_t **transit = (transit_t **)&self->transits->pdata[number(words[1])];
    if (g_str_equal(words[0], "deliver")) {
        span_t frame;
        frame.data = g_base64_decode_inplace(words[4], &frame.size);
        coupling_deliver(self->coupling, number(words[3]), frame, *transit, number(words[2]));
    } else if (g_str_equal(words[0], "host")) {
        coupling_reach_host(self->coupling, *transit, number(words[2]));
    } else if (g_str_equal(words[0], "drop")) {
        transit_note_drop(*transit, (int)number(words[2]));
    } else {
        transit_end(transit);
    }
}

static void play(replay_t *self, const char *line) {
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    if (!words[0] || g_str_equal(words[0], "survey") || g_str_equal(words[0], "<!>"))
        return;
    if (g_str_equal(words[0], "event"))
        step(self, words, STEP_EVENT);
    else if (g_str_equal(words[0], "input"))
        step(self, words, STEP_INPUT);
    else if (g_str_equal(words[0], "end"))
        step(self, words, STEP_END);
    else
        tell_of_transit(self, words);
}

int main(int argc, char **argv) {
    (void)argc;
    g_autofree char *transcript = read_text(g_getenv("TRANSCRIPT"));
    if (g_getenv(SURVEY_TRIAL_VARIABLE)) {
        bool failed = g_str_has_prefix(transcript, "<!>");
        (void)fputs(transcript, failed ? stderr : stdout);
        return failed;
    }
    print_arguments(argv);
    g_autoptr(GPtrArray) transits = g_ptr_array_new();
    g_ptr_array_add(transits, NULL);
    replay_t self = {coupling_join(), transits};
    survey_t *survey = survey_parse(transcript);
    coupling_start(self.coupling, survey);
    survey_destroy(&survey);
    g_auto(GStrv) lines = g_strsplit(transcript, "\n", -1);
    for (char **line = lines; *line; line++)
        play(&self, *line);
    return coupling_leave(&self.coupling, transcript);
}
