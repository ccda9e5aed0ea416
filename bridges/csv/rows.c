#include "rows.h"

#include "base/error.h"

#include <csv.h>
#include <string.h>

enum { MAX_CELLS = 16384, MAX_CELL_KIB = 64, MAX_CELL_BYTES = MAX_CELL_KIB << 10 };

typedef struct {
    size_t offset;   /* in the text */
    size_t contents; /* offset in the reader's `contents` */
} cell_t;

struct rows {
    struct csv_parser parser;
    const char *text;
    char stops[3];
    size_t offset;      /* of what the parser has not seen */
    size_t cell_offset; /* of the cell that it is in */
    GArray *cells;
    GString *contents;
    bool has_contents;
    bool row_ended;
};

static int is_padding(unsigned char character) {
    return character == ' ';
}

rows_t *rows_new(const char *text, size_t offset, char separator) {
    rows_t *self = g_new0(rows_t, 1);
    csv_init(&self->parser, CSV_REPALL_NL);
    csv_set_delim(&self->parser, (unsigned char)separator);
    csv_set_space_func(&self->parser, is_padding);
    self->text = text;
    self->stops[0] = separator;
    self->stops[1] = '\n';
    self->offset = self->cell_offset = offset;
    self->cells = g_array_new(FALSE, FALSE, sizeof(cell_t));
    self->contents = g_string_new(NULL);
    return self;
}

void rows_destroy(rows_t **self) {
    if (!*self)
        return;
    csv_free(&(*self)->parser);
    g_array_unref((*self)->cells);
    g_string_free((*self)->contents, TRUE);
    g_clear_pointer(self, g_free);
}

/* Zero-width spaces and stray byte-order marks come with pasted text. */
static bool is_blank(const char *character) {
    gunichar code = g_utf8_get_char(character);
    return g_unichar_isspace(code) || g_unichar_type(code) == G_UNICODE_FORMAT;
}

static void on_cell(void *data, size_t size, void *context) {
    rows_t *self = context;
    const char *start = size ? data : "";
    const char *end = start + size;
    while (start < end && is_blank(start))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    cell_t cell = {self->cell_offset, self->contents->len};
    g_array_append_val(self->cells, cell);
    g_string_append_len(self->contents, start, end - start);
    g_string_append_c(self->contents, '\0');
    self->has_contents |= start < end;
    self->cell_offset = self->offset;
}

static void on_row_end(int character, void *context) {
    (void)character;
    rows_t *self = context;
    self->row_ended = true;
    self->cell_offset = self->offset;
}

static bool locate_offset(const rows_t *self, size_t offset, GError **error) {
    size_t line = 1;
    size_t line_start = 0;
    for (size_t at = 0; at < offset; at++) {
        if (self->text[at] == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    long column = g_utf8_strlen(self->text + line_start, (gssize)(offset - line_start)) + 1;
    g_prefix_error(error, "%zu:%ld: ", line, column);
    return false;
}

/* Strict only here: a quote within a cell, as in 5" pipe, is text. */
static bool finish(rows_t *self, GError **error) {
    csv_set_opts(&self->parser, CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(&self->parser, on_cell, on_row_end, self) == 0)
        return true;
    error_set(error, "the quote that opens this cell is never closed");
    return locate_offset(self, self->cell_offset, error);
}

/* libcsv tells no positions, so it is fed up to one separator at a time. */
static bool read_row(rows_t *self, GError **error) {
    while (!self->row_ended) {
        const char *piece = self->text + self->offset;
        if (!*piece)
            return finish(self, error);
        size_t size = strcspn(piece, self->stops);
        size += piece[size] != '\0';
        self->offset += size;
        if (self->offset - self->cell_offset > MAX_CELL_BYTES)
            error_set(error, "this cell is past the limit of %d KiB; is a quote not closed?",
                      MAX_CELL_KIB);
        else if (self->cells->len == MAX_CELLS)
            error_set(error, "this row is past the limit of %d cells", MAX_CELLS);
        else if (csv_parse(&self->parser, piece, size, on_cell, on_row_end, self) != size)
            error_set(error, "%s", csv_strerror(csv_error(&self->parser)));
        else
            continue;
        return locate_offset(self, self->cell_offset, error);
    }
    return true;
}

bool rows_next(rows_t *self, GError **error) {
    do {
        g_array_set_size(self->cells, 0);
        g_string_truncate(self->contents, 0);
        self->has_contents = self->row_ended = false;
        if (!read_row(self, error))
            return false;
    } while (!self->has_contents && self->text[self->offset]);
    return self->has_contents;
}

size_t rows_width(const rows_t *self) {
    return self->cells->len;
}

const char *rows_cell(const rows_t *self, size_t index) {
    if (index >= self->cells->len)
        return "";
    return self->contents->str + g_array_index(self->cells, cell_t, index).contents;
}

size_t rows_end(const rows_t *self) {
    return self->offset;
}

bool rows_locate(const rows_t *self, size_t index, GError **error) {
    const cell_t *cell = &g_array_index(self->cells, cell_t, MIN(index, self->cells->len - 1));
    return locate_offset(self, cell->offset, error);
}
