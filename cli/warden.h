/* A small process that cleans up after `orrery` if that is killed and cannot do so itself. */
#ifndef ORRERY_CLI_WARDEN_H
#define ORRERY_CLI_WARDEN_H

#include <sys/types.h>

typedef struct {
    pid_t pid;
    int pipe;
} warden_t;

/* Forks the warden, so call it before any thread starts. Once `orrery` is gone, it gives the
 * processes of the group a moment to finish the run's files, kills them, and removes the folder. */
warden_t warden_start(const char *folder);

/* Says which process group to end; 0 for none. */
void warden_guard(const warden_t *self, pid_t group);

/* Ends the warden, with nothing done. */
void warden_dismiss(warden_t *self);

#endif
