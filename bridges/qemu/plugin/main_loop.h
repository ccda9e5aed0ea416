/* Keeps QEMU's main thread from racing the processor's thread. The main loop is parked while the
 * guest runs, and the guest is stopped while the main loop has a turn. */
#ifndef ORRERY_QEMU_MAIN_LOOP_H
#define ORRERY_QEMU_MAIN_LOOP_H

#include <stdbool.h>

/* Parks the main loop once it starts. If it may have host files or sockets to serve, such as a
 * monitor's, it gets turns at regular host times. */
void main_loop_tame(bool serves_host);

/* In a step: if the main loop needs a turn, as for a reset, stops the guest and returns true. The
 * step must then return at once; another follows the turn, at the same guest time. */
bool main_loop_yield(void);

#endif
