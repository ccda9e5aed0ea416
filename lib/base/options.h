/* Command lines, read alike by every program. */
#ifndef ORRERY_BASE_OPTIONS_H
#define ORRERY_BASE_OPTIONS_H

#include <glib.h>
#include <stdbool.h>

/* Takes the options out of argv, leaving the program and its operands. Prints the help and exits on
 * --help. On a mistake it prints what is wrong, and returns false. Give text options as
 * G_OPTION_ARG_FILENAME, which takes bytes as they are in any locale. */
bool options_parse(int *argc, char ***argv, const char *operands, const char *summary,
                   const GOptionEntry *entries);

/* Prints a mistake in the command line and a pointer to --help. Returns the exit status for it. */
int options_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);

#endif
