/* A time series as a federate: an output for each column. */
#ifndef ORRERY_CSV_PLAYER_H
#define ORRERY_CSV_PLAYER_H

#include <orrery.h>

typedef struct player player_t;

/* Reads the settings, checks the whole file and declares the ports. Failures go to the federate. */
player_t *player_new(orr_federate_t *federate);

/* After orr_start: sends each row at its time, up to the end of the file or of the run. */
void player_run(player_t *self);

/* Frees the player and clears the pointer. */
void player_destroy(player_t **self);

#endif
