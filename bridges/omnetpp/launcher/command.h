/* The command line of opp_run, and the ini file that goes with it. */
#ifndef ORRERY_OMNETPP_COMMAND_H
#define ORRERY_OMNETPP_COMMAND_H

#include "base/error.h"
#include "installation.h"

typedef struct {
    const model_t *model;
    const installation_t *installation;
    const char *name; /* of the federate */
    uint64_t seed;
    const char *results;   /* the folder to record into, or NULL to record nothing */
    const char *added_ini; /* a file that holds command_added_ini */
} command_parts_t;

/* What the scenario adds to the user's ini file, to g_free. */
char *command_added_ini(const model_t *model);

/* The command, to g_strfreev; or NULL if OMNeT++ cannot be told one of the paths. */
char **command_build(const command_parts_t *parts, GError **error);

#endif
