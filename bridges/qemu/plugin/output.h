/* What the guest sends. */
#ifndef ORRERY_QEMU_OUTPUT_H
#define ORRERY_QEMU_OUTPUT_H

#include <orrery.h>

/* Promises that nothing more is stamped before this time. */
void output_promise(orr_federate_t *federate, int64_t time_ns);

/* Sends the event, stamped with the guest's time or, if later, the time promised. Returns false if
 * that lies past the run's end, as the end of the last instruction may. */
bool output_send(orr_federate_t *federate, orr_event_t event);

#endif
