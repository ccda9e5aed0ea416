#include "description.h"

enum { TEXT_BLOCK_BYTES = 4096 };

description_t *description_new(void) {
    description_t *self = g_new0(description_t, 1);
    self->variables = g_ptr_array_new_with_free_func(g_free);
    self->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    self->item_lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    self->texts = g_string_chunk_new(TEXT_BLOCK_BYTES);
    return self;
}

void description_destroy(description_t **self) {
    if (!*self)
        return;
    g_hash_table_unref((*self)->by_name);
    g_ptr_array_unref((*self)->variables);
    g_ptr_array_unref((*self)->item_lists);
    g_string_chunk_free((*self)->texts);
    g_clear_pointer(self, g_free);
}

bool description_add(description_t *self, const variable_t *variable) {
    if (description_find(self, variable->name))
        return false;
    variable_t *copy = g_memdup2(variable, sizeof *variable);
    g_ptr_array_add(self->variables, copy);
    g_hash_table_insert(self->by_name, (char *)copy->name, copy);
    return true;
}

const variable_t *description_find(const description_t *self, const char *name) {
    return g_hash_table_lookup(self->by_name, name);
}
