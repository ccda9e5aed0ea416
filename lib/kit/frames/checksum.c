#include "kit/frames/checksum.h"

uint64_t checksum_add(uint64_t sum, span_t bytes) {
    for (size_t i = 0; i + 1 < bytes.size; i += 2)
        sum += wire_get16(bytes.data + i);
    if (bytes.size % 2)
        sum += (uint64_t)bytes.data[bytes.size - 1] << 8;
    return sum;
}

uint16_t checksum_finish(uint64_t sum) {
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)~sum;
}
