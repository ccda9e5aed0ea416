#include "capture.h"

#include "base/link_types.h"

#include <glib.h>

/* Numbers from the pcapng specification. Blocks are in the host's byte order. */
enum {
    SECTION_HEADER = 0x0a0d0d0a,
    INTERFACE_DESCRIPTION = 1,
    ENHANCED_PACKET = 6,
    BYTE_ORDER_MAGIC = 0x1a2b3c4d,
    OPTION_NAME = 2,
    OPTION_RESOLUTION = 9,
    NANOSECONDS = 9,
    SNAP_BYTES = 262144 /* the most that Wireshark reads of a frame */
};

static size_t padding(size_t size) {
    return -size % 4;
}

/* A block is its type and length, fixed fields, padded data, and the length again. */
static void write_block(FILE *file, uint32_t type, const void *fields, size_t fields_size,
                        const void *data, size_t size) {
    static const uint8_t ZEROS[4];
    uint32_t frame[] = {type, (uint32_t)(3 * sizeof type + fields_size + size + padding(size))};
    (void)fwrite(frame, sizeof frame, 1, file);
    (void)fwrite(fields, fields_size, 1, file);
    (void)fwrite(size ? data : ZEROS, 1, size, file);
    (void)fwrite(ZEROS, 1, padding(size), file);
    (void)fwrite(&frame[1], sizeof frame[1], 1, file);
}

void capture_write_header(FILE *file) {
    struct {
        uint32_t magic;
        uint16_t major;
        uint16_t minor;
        int64_t section_size;
    } fields = {BYTE_ORDER_MAGIC, 1, 0, -1};
    write_block(file, SECTION_HEADER, &fields, sizeof fields, NULL, 0);
}

static void add_option(GByteArray *options, uint16_t code, const void *value, size_t size) {
    static const uint8_t ZEROS[4];
    uint16_t header[] = {code, (uint16_t)size};
    g_byte_array_append(options, (const uint8_t *)header, sizeof header);
    g_byte_array_append(options, value, (guint)size);
    g_byte_array_append(options, ZEROS, (guint)padding(size));
}

void capture_write_interface(FILE *file, const char *name, const char *link_type) {
    struct {
        uint16_t link_type;
        uint16_t reserved;
        uint32_t snap_bytes;
    } fields = {(uint16_t)link_type_number(link_type), 0, SNAP_BYTES};
    g_autoptr(GByteArray) options = g_byte_array_new();
    add_option(options, OPTION_NAME, name, strlen(name));
    add_option(options, OPTION_RESOLUTION, &(uint8_t){NANOSECONDS}, 1);
    add_option(options, 0, "", 0);
    write_block(file, INTERFACE_DESCRIPTION, &fields, sizeof fields, options->data, options->len);
}

void capture_write_frame(FILE *file, uint32_t interface, const Orrery__Event *frame) {
    uint32_t kept = (uint32_t)MIN(frame->data.len, SNAP_BYTES);
    uint32_t fields[] = {interface, (uint32_t)(frame->time_ns >> 32), (uint32_t)frame->time_ns,
                         kept, (uint32_t)frame->data.len};
    write_block(file, ENHANCED_PACKET, fields, sizeof fields, frame->data.data, kept);
}
