/* Writes frames in the pcapng format, stamped in simulated nanoseconds. */
#ifndef ORRERY_MONITOR_CAPTURE_H
#define ORRERY_MONITOR_CAPTURE_H

#include "types.pb-c.h"

#include <stdio.h>

void capture_write_header(FILE *file);

/* Interfaces are numbered from 0, as they are written. */
void capture_write_interface(FILE *file, const char *name, const char *link_type);

void capture_write_frame(FILE *file, uint32_t interface, const Orrery__Event *frame);

#endif
