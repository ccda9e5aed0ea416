/* All the devices of a federate. It hands each frame to the one that it is for. */
#ifndef ORRERY_DEVICES_FLEET_H
#define ORRERY_DEVICES_FLEET_H

#include "interface.h"
#include "settings.h"

/* What the output signals show. */
typedef struct {
    int64_t sent;
    int64_t answered;
    int64_t replied;
    int64_t last_round_trip_ns;
} progress_t;

typedef struct fleet fleet_t;

/* Devices that send their frames to `output`. The settings must outlive them. */
fleet_t *fleet_new(const settings_t *settings, interface_output_fn *output, void *context);

/* Frees the fleet and clears the pointer. */
void fleet_destroy(fleet_t **self);

/* When a device next has something to do; and doing all that is due. */
int64_t fleet_wake_ns(const fleet_t *self);
void fleet_wake(fleet_t *self, int64_t now_ns);

/* Handles whatever bytes came from the network. */
void fleet_receive(fleet_t *self, span_t frame, int64_t now_ns);

/* The counts so far. */
progress_t fleet_progress(const fleet_t *self);

/* Sets the federate's metrics, at the end of the run. */
void fleet_report(fleet_t *self, orr_federate_t *federate);

#endif
