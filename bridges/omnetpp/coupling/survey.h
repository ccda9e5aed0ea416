/* What only OMNeT++ can tell about a model, once it has built the network. */
#ifndef ORRERY_OMNETPP_SURVEY_H
#define ORRERY_OMNETPP_SURVEY_H

#include <glib.h>
#include <orrery.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Set in the environment, it makes the plug-in print the survey and exit, joining no run. */
#define SURVEY_TRIAL_VARIABLE "ORRERY_OMNETPP_TRIAL"

/* A tick is OMNeT++'s unit of time, by default a picosecond. */
typedef struct {
    int64_t ticks_per_s;
    GPtrArray *nodes;   /* the path of each orrery.Node below the network */
    GArray *hops_ticks; /* int64_t for each: the least time for a frame to cross its cable to it */
    GPtrArray *unused;  /* the keys in the ini files that set no parameter */
} survey_t;

/* A survey that has found nothing yet; and its end, which clears the pointer. */
survey_t *survey_new(int64_t ticks_per_s);
void survey_destroy(survey_t **self);

/* Each copies the text. hop_ticks is ORR_NEVER for a node without a cable. */
void survey_add_node(survey_t *self, const char *path, int64_t hop_ticks);
void survey_add_unused(survey_t *self, const char *key);

/* The survey as lines of text, to g_free. */
char *survey_format(const survey_t *self);

/* The survey among the lines of a program's output, or NULL if there is none. */
survey_t *survey_parse(const char *output);

#ifdef __cplusplus
}
#endif

#endif
