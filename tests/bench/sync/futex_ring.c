/* The floor of the host: `futex-ring PROCESSES HOPS` passes a token round processes that do nothing
 * else, each waking the next by a futex. Prints the hops a second. */
#include "stopwatch.h"

#include <linux/futex.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void await_lap(atomic_int *laps, int lap) {
    while (*laps < lap)
        syscall(SYS_futex, laps, FUTEX_WAIT, lap - 1, NULL, NULL, 0);
}

static void pass(atomic_int *laps) {
    ++*laps;
    syscall(SYS_futex, laps, FUTEX_WAKE, 1, NULL, NULL, 0);
}

int main(int argc, char **argv) {
    int count = argc == 3 ? (int)strtol(argv[1], NULL, 10) : 0;
    int total_laps = count > 1 ? (int)strtol(argv[2], NULL, 10) / count : 0;
    if (total_laps < 2) {
        (void)fputs("usage: futex-ring PROCESSES HOPS\n", stderr);
        return 2;
    }
    atomic_int *laps = mmap(NULL, (size_t)count * sizeof *laps, PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int i = 1; i < count; i++) {
        if (fork() > 0)
            continue;
        for (int lap = 1; lap <= total_laps + 1; lap++) {
            await_lap(&laps[i], lap);
            pass(&laps[(i + 1) % count]);
        }
        _exit(0);
    }
    stopwatch_t stopwatch = {.total_steps = total_laps};
    for (int lap = 1; lap <= total_laps; lap++) {
        pass(&laps[1]);
        await_lap(&laps[0], lap);
        stopwatch_reach(&stopwatch, lap);
    }
    printf("%f\n", stopwatch_rate(&stopwatch) * count);
    pass(&laps[1]); /* the last lap, in which they exit, is not timed */
    while (wait(NULL) > 0)
        continue;
    return 0;
}
