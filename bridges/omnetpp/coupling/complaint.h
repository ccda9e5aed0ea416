/* OMNeT++'s error messages. */
#ifndef ORRERY_OMNETPP_COMPLAINT_H
#define ORRERY_OMNETPP_COMPLAINT_H

/* The first error in what OMNeT++ wrote to stderr, as one line to g_free; or NULL if it has
 * none. */
char *complaint_find(const char *output);

#endif
