/* The account of one frame from a port, for as long as any copy of it is in the network. */
#ifndef ORRERY_OMNETPP_TRANSIT_H
#define ORRERY_OMNETPP_TRANSIT_H

#include "kit/flows/flows.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct transit transit_t;

/* Counts the frame as sent, and disguises it (disguise.h). Returns NULL, and counts it as dropped,
 * if it is too short or too long for Ethernet. */
transit_t *transit_begin(flows_t *flows, uint8_t *frame, size_t size, int64_t now_ns);

/* Counts a delivery to a port, and takes any disguise off the frame. Returns false, and does
 * neither, if this is an answer that merely quotes the frame. */
bool transit_leave(transit_t *self, uint8_t *frame, size_t *size, int64_t now_ns);

/* Counts a delivery to one of INET's own hosts. */
void transit_reach_host(transit_t *self, int64_t now_ns);

/* Notes that a copy was dropped, for one of INET's PacketDropReason values. */
void transit_note_drop(transit_t *self, int reason);

/* The last copy is gone: counts the frame as dropped if none arrived, and clears the pointer. */
void transit_end(transit_t **self);

#ifdef __cplusplus
}
#endif

#endif
