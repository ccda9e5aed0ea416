/* The statistics of a network, for each flow and in total; docs/bridges/network.md lists them.
 *
 *     flow_t *flow = flows_find(flows, flow_key_of_ethernet(frame));
 *     flow_sent(flow);
 *     ... flow_delivered(flow, frame.size, sent_ns, arrival_ns) or flow_dropped(flow, "queue")
 *
 * What was sent, and neither delivered nor dropped, is in flight. Memory is bounded, however long
 * the run and however many addresses it uses. */
#ifndef ORRERY_KIT_FLOWS_FLOWS_H
#define ORRERY_KIT_FLOWS_FLOWS_H

#include "kit/flows/flow_key.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Flows after the first FLOWS_MAX are counted together, as "other". */
enum { FLOWS_MAX = 1024 };

typedef struct flows flows_t;
typedef struct flow flow_t;

/* Statistics for a run whose last instant is until_ns; and their end, which clears the pointer. */
flows_t *flows_new(int64_t until_ns);
void flows_destroy(flows_t **self);

/* The flow with this key, which lives as long as `self`. */
flow_t *flows_find(flows_t *self, flow_key_t key);

/* Counts a packet that enters the network. Count a broadcast once for each receiver. */
void flow_sent(flow_t *self);

/* Counts its arrival, which may lie in the future. One after the run's end stays in flight. */
void flow_delivered(flow_t *self, size_t size, int64_t sent_ns, int64_t arrival_ns);

/* Counts its loss. The cause is one of the bridge's few string constants, such as "queue". */
void flow_dropped(flow_t *self, const char *cause);

/* Sets the federate's metrics: the totals at the top, and each flow under flows/NAME. */
void flows_report(const flows_t *self, orr_federate_t *federate);

#ifdef __cplusplus
}
#endif

#endif
