#include "base/text_file.h"

#include "base/error.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool read_bytes(const char *path, size_t max_bytes, GString *bytes, GError **error) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_set(error, "%s: %s", path, g_strerror(errno));
    char block[1 << 16];
    size_t size = 0;
    while (bytes->len <= max_bytes && (size = fread(block, 1, sizeof block, file)) > 0)
        g_string_append_len(bytes, block, (gssize)size);
    int cause = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (cause)
        return error_set(error, "%s: %s", path, g_strerror(cause));
    if (bytes->len > max_bytes)
        return error_set(error, "%s: the file is larger than the limit of %zu MiB", path,
                         max_bytes >> 20);
    return true;
}

/* The wide encoding that a byte-order mark, or the zeros of a first ASCII character, shows. */
static const char *wide_encoding(const GString *bytes) {
    const char *start = bytes->str;
    if (bytes->len >= 4 && memcmp(start + 2, "\0\0", 2) == 0 && start[0])
        return "UTF-32LE";
    if (bytes->len >= 4 && memcmp(start, "\0\0", 2) == 0)
        return "UTF-32BE";
    if (bytes->len >= 2 && (memcmp(start, "\xff\xfe", 2) == 0 || (start[0] && !start[1])))
        return "UTF-16LE";
    if (bytes->len >= 2 && (memcmp(start, "\xfe\xff", 2) == 0 || !start[0]))
        return "UTF-16BE";
    return NULL;
}

static bool convert_to_utf8(const char *path, GString *text, GError **error) {
    const char *encoding = wide_encoding(text);
    if (!encoding)
        return true;
    gsize size = 0;
    g_autofree char *converted =
        g_convert(text->str, (gssize)text->len, "UTF-8", encoding, NULL, &size, NULL);
    if (!converted)
        return error_set(error, "%s:1:1: this starts as %s text but is not; save it as UTF-8", path,
                         encoding);
    g_string_truncate(text, 0);
    g_string_append_len(text, converted, (gssize)size);
    return true;
}

static void normalise(GString *text) {
    static const char MARK[] = "\xef\xbb\xbf";
    static const char DOS_END_OF_FILE = 0x1a;
    size_t from = 0;
    while (g_str_has_prefix(text->str + from, MARK))
        from += strlen(MARK);
    size_t to = 0;
    for (; from < text->len; from++) {
        if (text->str[from] != '\r')
            text->str[to++] = text->str[from];
        else if (text->str[from + 1] != '\n')
            text->str[to++] = '\n';
    }
    if (to > 0 && text->str[to - 1] == DOS_END_OF_FILE)
        to--;
    g_string_truncate(text, to);
}

static bool check_utf8(const char *path, const GString *text, GError **error) {
    const char *bad = NULL;
    if (g_utf8_validate_len(text->str, text->len, &bad))
        return true;
    size_t line = 1;
    const char *line_start = text->str;
    for (const char *at = text->str; at < bad; at++) {
        if (*at == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    return error_set(error, "%s:%zu:%ld: byte 0x%02x is not UTF-8 text; save the file as UTF-8",
                     path, line, g_utf8_strlen(line_start, bad - line_start) + 1,
                     (unsigned char)*bad);
}

char *text_file_read(const char *path, size_t max_bytes, GError **error) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (!read_bytes(path, max_bytes, text, error) || !convert_to_utf8(path, text, error))
        return NULL;
    normalise(text);
    if (!check_utf8(path, text, error))
        return NULL;
    return g_string_free(g_steal_pointer(&text), FALSE);
}
