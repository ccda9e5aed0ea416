/* The broker's socket and event loop. */
#ifndef ORRERY_BROKER_SERVER_H
#define ORRERY_BROKER_SERVER_H

#include "federation.h"

/* Listens, as socket_bind does, and serves the federation until its outcome is published. A signal
 * on signal_fd interrupts the run. Returns false if it cannot listen. */
bool server_run(federation_t *federation, const char *endpoint, bool insecure, int signal_fd,
                GError **error);

#endif
