#include "warden.h"

#include "run_folder/run_folder.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GRACE_STEPS = 150, STEP_US = 10000 };

G_GNUC_NORETURN static void keep_watch(int pipe, const char *folder) {
    /* Out of reach of a signal to orrery's group, and holding none of its output open. */
    setsid();
    prctl(PR_SET_NAME, "orrery-warden");
    dup2(pipe, STDIN_FILENO);
    closefrom(STDOUT_FILENO);

    pid_t group = 0;
    while (read(STDIN_FILENO, &group, sizeof group) > 0)
        continue;
    for (int step = 0; group > 0 && step < GRACE_STEPS && kill(-group, 0) == 0; step++)
        g_usleep(STEP_US);
    if (group > 0)
        kill(-group, SIGKILL);
    run_folder_remove_tree(folder);
    _exit(0);
}

warden_t warden_start(const char *folder) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return (warden_t){-1, -1};
    pid_t pid = fork();
    if (pid == 0)
        keep_watch(ends[0], folder);
    close(ends[0]);
    return (warden_t){pid, ends[1]};
}

void warden_guard(const warden_t *self, pid_t group) {
    ssize_t written G_GNUC_UNUSED = write(self->pipe, &group, sizeof group);
}

void warden_dismiss(warden_t *self) {
    if (self->pid > 0) {
        kill(self->pid, SIGKILL);
        waitpid(self->pid, NULL, 0);
    }
    if (self->pipe >= 0)
        close(self->pipe);
    *self = (warden_t){-1, -1};
}
