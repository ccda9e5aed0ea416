/* Prints text that came from files and simulators, which must not be able to drive the terminal. */
#ifndef ORRERY_CLI_TERMINAL_H
#define ORRERY_CLI_TERMINAL_H

#include <glib.h>
#include <stdio.h>

/* As fprintf, with control characters other than tab and newline shown as escapes. */
void terminal_print(FILE *stream, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints the last lines of an open file to stderr, indented under `title`, if it has any. */
void terminal_print_tail(int fd, const char *title);

#endif
