/* Suggestions for a mistyped name. Lists of names end with NULL. */
#ifndef ORRERY_BASE_NEAREST_H
#define ORRERY_BASE_NEAREST_H

#include <stdbool.h>

/* Whether `typed` is within a few slips of `name`. */
bool nearest_is_close(const char *typed, const char *name);

/* "unknown WHAT 'typed'; did you mean 'name'?", with the choices listed if none is close. The
 * caller frees it with g_free. */
char *nearest_complaint(const char *what, const char *typed, const char *const *names);

#endif
