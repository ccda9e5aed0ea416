/* The user's OMNeT++ model, as the scenario describes it. See docs/bridges/omnetpp.md. */
#ifndef ORRERY_OMNETPP_MODEL_H
#define ORRERY_OMNETPP_MODEL_H

#include <glib.h>
#include <orrery.h>

/* Paths are absolute. What was not given is NULL or empty. */
typedef struct {
    const char *ini;
    const char *config;
    GPtrArray *ned_folders; /* const char * */
    GPtrArray *libraries;   /* const char * */
    GString *parameters;    /* lines of an ini file */
    const char *results;
    const char *omnetpp;
    const char *inet;
    GPtrArray *ports; /* orr_port_t *, in the order of orr_linked_ports */
} model_t;

/* Reads the settings, rejecting bad ones, and declares a port for each link. Never NULL. */
model_t *model_read(orr_federate_t *federate);
void model_destroy(model_t **self);

#endif
