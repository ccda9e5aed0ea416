/* Has a bridge fork a batch of its federates, which is much faster than starting each on its own.
 * lib/client/brood.c is the other side. */
#ifndef ORRERY_CLI_BROOD_H
#define ORRERY_CLI_BROOD_H

#include "check.h"

/* Starts federates from number `first` on, with their logs in the run's folder, if enough in a row
 * are of one bridge that can fork. Fills in their process ids, and returns how many there are. */
size_t brood_start(const checked_t *checked, const char *folder, size_t first, pid_t *pids);

#endif
