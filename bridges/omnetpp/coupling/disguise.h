/* INET takes frames apart, and stops with an error at many that a real switch would carry. So such
 * a frame crosses the network under another Ethernet header, and gets its own back on leaving. */
#ifndef ORRERY_OMNETPP_DISGUISE_H
#define ORRERY_OMNETPP_DISGUISE_H

#include "kit/frames/ethernet.h"

enum {
    DISGUISE_MAX_FRAME_SIZE = ETHERNET_HEADER_SIZE + ETHERNET_MTU, /* INET's limit */
    DISGUISE_OPAQUE_TYPE = 0x86f0 /* INET's ETHERTYPE_UNKNOWN: switched, and parsed by no host */
};

typedef struct {
    uint8_t header[ETHERNET_HEADER_SIZE]; /* the frame's own */
    size_t size;
    mac_t shown_source;
} disguise_t;

/* Changes the header of a frame, if need be. It must have a whole one. Returns how to undo that. */
disguise_t disguise_apply(uint8_t *frame, size_t size);

/* Gives the frame its own header back, and takes INET's padding off *size. Returns false, and
 * changes nothing, if a router or a host has put the contents in a new frame. */
bool disguise_remove(const disguise_t *self, uint8_t *frame, size_t *size);

#endif
