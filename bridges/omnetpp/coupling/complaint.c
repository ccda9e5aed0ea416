#include "complaint.h"

#include <glib.h>
#include <string.h>

enum { MAX_COMPLAINT_SIZE = 2000 };

char *complaint_find(const char *output) {
    static const char MARK[] = "<!> Error";
    const char *start = strstr(output, MARK);
    if (!start)
        return NULL;
    start += strlen(MARK);
    start += strspn(start, ": ");
    const char *next = strstr(start, "\n<!> ");
    size_t size = next ? (size_t)(next - start) : strlen(start);
    char *text = g_utf8_make_valid(start, (gssize)MIN(size, MAX_COMPLAINT_SIZE));
    return g_strstrip(g_strdelimit(text, "\r\n", ' '));
}
