/* The Internet checksum (RFC 1071). */
#ifndef ORRERY_KIT_FRAMES_CHECKSUM_H
#define ORRERY_KIT_FRAMES_CHECKSUM_H

#include "kit/frames/span.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Adds bytes to a sum that starts at 0. Only the last piece may be of odd size. */
uint64_t checksum_add(uint64_t sum, span_t bytes);

/* The value for the checksum field; or 0 if the sum already included a correct one. */
uint16_t checksum_finish(uint64_t sum);

#ifdef __cplusplus
}
#endif

#endif
