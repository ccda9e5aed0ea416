#include "terminal.h"

#include <string.h>
#include <unistd.h>

enum { TAIL_BYTES = 4096, TAIL_LINES = 20 };

void terminal_print(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) safe = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (!g_unichar_iscntrl(character) || character == '\n' || character == '\t')
            g_string_append_unichar(safe, character);
        else if (character != '\r')
            g_string_append_printf(safe, "\\x%02x", character);
    }
    (void)fputs(safe->str, stream);
}

void terminal_print_tail(int fd, const char *title) {
    char tail[TAIL_BYTES + 1] = "";
    off_t start = MAX(lseek(fd, 0, SEEK_END) - TAIL_BYTES, 0);
    ssize_t size = pread(fd, tail, TAIL_BYTES, start);
    for (ssize_t i = 0; i < size; i++)
        if (!tail[i])
            tail[i] = ' ';
    g_auto(GStrv) lines = g_strsplit(g_strchomp(tail), "\n", -1);
    size_t count = g_strv_length(lines);
    if (count > 0)
        terminal_print(stderr, "%s\n", title);
    for (size_t i = count > TAIL_LINES ? count - TAIL_LINES : 0; i < count; i++)
        terminal_print(stderr, "  | %s\n", lines[i]);
}
