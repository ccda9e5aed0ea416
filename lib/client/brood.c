/* Starts many federates of one bridge from one process. Loading ZeroMQ's libraries costs several
 * times what a fork does, which counts when there are a thousand.
 *
 * `BRIDGE --brood` reads a name and a log's path for each federate, each ended by a NUL. It forks
 * them, writes their process ids as pid_t, and exits, which leaves them to `orrery`. This is
 * private to the two; Declaration.forks says that a bridge can do it. */
#include "client/federate.h"

#include "base/error.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/single_threaded.h>
#include <unistd.h>

bool brood_is_possible(void) {
    return __libc_single_threaded;
}

static void become(const char *name, const char *log_path) {
    int log = open(log_path, O_WRONLY | O_CREAT | O_APPEND, 0666);
    if (log < 0 || dup2(log, STDOUT_FILENO) < 0 || dup2(log, STDERR_FILENO) < 0)
        _exit(STATUS_FAILED);
    close(log);
    setenv("ORRERY_NAME", name, 1);
}

void brood_hatch(const buffer_t *orders) {
    const char *end = (const char *)orders->data + orders->size;
    for (const char *name = (const char *)orders->data; name < end;) {
        const char *log_path = strchr(name, '\0') + 1;
        pid_t pid = fork();
        if (pid == 0) {
            become(name, log_path);
            return;
        }
        if (pid < 0 || write(STDOUT_FILENO, &pid, sizeof pid) != sizeof pid)
            break;
        name = strchr(log_path, '\0') + 1;
    }
    _exit(STATUS_COMPLETED);
}
