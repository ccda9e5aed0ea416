/* What each service does to its own process when it starts. */
#ifndef ORRERY_BASE_SERVICE_H
#define ORRERY_BASE_SERVICE_H

/* Lets the process open as many files as the system allows, as it may serve thousands of
 * federates. */
void service_raise_file_limit(void);

/* Blocks SIGINT, SIGTERM and SIGHUP, and also `extra` unless it is 0, and returns a signalfd for
 * them. Call it before any thread starts. */
int service_signal_fd(int extra);

/* The next signal that has come, or 0. */
int service_take_signal(int signal_fd);

#endif
