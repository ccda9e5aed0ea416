/* QEMU's command line. */
#ifndef ORRERY_QEMU_COMMAND_H
#define ORRERY_QEMU_COMMAND_H

#include "guest/guest.h"

typedef struct {
    const guest_t *guest;
    const char *qemu;
    const char *plugin;
    uint64_t seed;
} command_parts_t;

/* The command that runs the guest as a federate. Free it with g_strfreev. */
char **command_for_run(const command_parts_t *parts);

/* One that builds the machine, runs no instruction and exits. It leaves out the user's options,
 * which may open files and sockets. */
char **command_for_trial(const command_parts_t *parts);

#endif
