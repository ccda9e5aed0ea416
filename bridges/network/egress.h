/* The way out through one port: a queue, a transmitter and a wire.
 *
 * A frame's fate depends only on the frames before it, so it is settled when the frame is offered:
 *
 *     sent    = max(now, when the frame before was sent) + ceil(8 * size / rate)
 *     arrival = max(sent + latency + uniform(0, jitter), the arrival of the frame before)
 */
#ifndef ORRERY_NETWORK_EGRESS_H
#define ORRERY_NETWORK_EGRESS_H

#include <orrery.h>

typedef struct {
    int64_t latency_ns;
    int64_t jitter_ns;
    int64_t rate_bps;
    size_t queue_frames; /* the one being sent included */
    double loss;
} egress_settings_t;

typedef enum { EGRESS_ARRIVES, EGRESS_QUEUE_FULL, EGRESS_LOST } egress_fate_t;

typedef struct egress egress_t;

/* An idle port. Its jitter and loss depend on the seed and its name alone. */
egress_t *egress_new(const egress_settings_t *settings, uint64_t seed, const char *name);

/* Frees the port and clears the pointer. */
void egress_destroy(egress_t **self);

/* The time that a frame of this size takes through an idle port without jitter; above zero. */
int64_t egress_least_delay_ns(const egress_settings_t *settings, size_t size);

/* Offers a frame, no earlier than the one before. Sets *arrival_ns if it arrives. A lost frame
 * still takes its turn in the queue. */
egress_fate_t egress_offer(egress_t *self, size_t size, int64_t now_ns, int64_t *arrival_ns);

#endif
