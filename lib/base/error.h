/* Errors travel up as a GError whose message is for the user. */
#ifndef ORRERY_BASE_ERROR_H
#define ORRERY_BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

/* The exit statuses of every Orrery program. */
enum {
    STATUS_COMPLETED = 0,
    STATUS_EXPECT_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_FAILED = 3,
    STATUS_INTERRUPTED = 130
};

/* Sets *error, unless `error` is NULL, and returns false: `return error_set(error, ...)`. */
bool error_set(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
