/* Text files as people save them. */
#ifndef ORRERY_BASE_TEXT_FILE_H
#define ORRERY_BASE_TEXT_FILE_H

#include <glib.h>

/* Reads a whole file of UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any
 * line ends, as UTF-8 with "\n". A legacy code page cannot be told from another, so it is refused
 * with the line and column. The caller frees the text with g_free. */
char *text_file_read(const char *path, size_t max_bytes, GError **error);

#endif
