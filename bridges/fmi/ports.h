/* An FMU's variables as the federate's ports: its inputs receive, and all others send. */
#ifndef ORRERY_FMI_PORTS_H
#define ORRERY_FMI_PORTS_H

#include "instance.h"

#include <orrery.h>

typedef struct ports ports_t;

/* Declares the ports, which must be the federate's only ones. */
ports_t *ports_declare(orr_federate_t *federate, const description_t *description);

/* Frees the ports and clears the pointer. */
void ports_destroy(ports_t **self);

/* Keeps an input for the next step, in place of an earlier one on its port. */
void ports_receive(ports_t *self, const orr_event_t *event);

/* Gives the FMU the inputs that came since the last call. */
bool ports_write_inputs(ports_t *self, instance_t *instance, GError **error);

/* Once, after orr_start: sends each variable that is linked or recorded, stamped 0. */
bool ports_send_initial(ports_t *self, instance_t *instance, GError **error);

/* Sends those of them that a step may change. */
bool ports_send_outputs(ports_t *self, instance_t *instance, int64_t time_ns, GError **error);

#endif
