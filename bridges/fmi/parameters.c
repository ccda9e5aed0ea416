#include "parameters.h"

#include "base/quantity.h"

#include <float.h>
#include <string.h>

typedef struct {
    const variable_t *variable;
    value_t value;
} assignment_t;

struct parameters {
    const description_t *description;
    GArray *assignments;
};

/* An item of an enumeration, by its name or its number. */
static int64_t read_item(orr_setting_t *setting, const GArray *items) {
    const char *text = orr_as_text(setting, "");
    gint64 number = 0;
    bool is_number = g_ascii_string_to_signed(text, 10, INT64_MIN, INT64_MAX, &number, NULL);
    g_autofree const char **names = g_new0(const char *, items->len + 1);
    for (guint i = 0; i < items->len; i++) {
        const item_t *item = &g_array_index(items, item_t, i);
        if (is_number ? item->value == number : strcmp(item->name, text) == 0)
            return item->value;
        names[i] = item->name;
    }
    orr_reject_name(setting, "item", text, names);
    return 0;
}

static double read_real(orr_setting_t *setting, const char *name, const domain_t *domain) {
    double value = orr_as_real(setting, domain->least, -DBL_MAX, DBL_MAX);
    char limit[QUANTITY_TEXT_SIZE];
    if (value < domain->least)
        orr_reject(setting, "'%s' must be at least %s", name,
                   quantity_format_real(domain->least, limit));
    else if (value > domain->most)
        orr_reject(setting, "'%s' must be at most %s", name,
                   quantity_format_real(domain->most, limit));
    return value;
}

static value_t read_value(orr_setting_t *setting, const variable_t *variable) {
    const domain_t *domain = &variable->domain;
    switch (domain->type) {
    case TYPE_REAL:
        return (value_t){.real = read_real(setting, variable->name, domain)};
    case TYPE_INTEGER:
        if (domain->items)
            return (value_t){.integer = read_item(setting, domain->items)};
        return (value_t){
            .integer = orr_as_integer(setting, 0, (int64_t)domain->least, (int64_t)domain->most)};
    case TYPE_BOOLEAN:
        return (value_t){.boolean = orr_as_bool(setting, false)};
    default:
        return (value_t){.string = orr_as_text(setting, "")};
    }
}

static void reject_unknown(const parameters_t *self, orr_setting_t *entry, const char *name) {
    const GPtrArray *variables = self->description->variables;
    g_autofree const char **names = g_new0(const char *, variables->len + 1);
    size_t count = 0;
    for (guint i = 0; i < variables->len; i++) {
        const variable_t *variable = variables->pdata[i];
        if (variable->is_settable)
            names[count++] = variable->name;
    }
    orr_reject_name(entry, "variable", name, names);
}

static bool read_assignment(parameters_t *self, orr_setting_t *entry, const char *name) {
    const variable_t *variable = description_find(self->description, name);
    if (!variable) {
        reject_unknown(self, entry, name);
        return false;
    }
    if (!variable->is_settable) {
        orr_reject(entry, "'%s' cannot be set: the FMU calculates it, or it is a constant", name);
        return false;
    }
    assignment_t assignment = {variable, read_value(entry, variable)};
    g_array_append_val(self->assignments, assignment);
    return true;
}

/* Nested mappings spell dotted names, as `--set federates.car.parameters.body.mass=1` needs. */
static bool read_mapping(parameters_t *self, orr_setting_t *mapping, const char *prefix) {
    size_t count = orr_mapping_size(mapping);
    bool good = true;
    for (size_t i = 0; good && i < count; i++) {
        orr_setting_t *entry = orr_item(mapping, i);
        const char *dot = orr_is_mapping(entry) ? "." : "";
        g_autofree char *name = g_strconcat(prefix, orr_key(entry), dot, NULL);
        good = *dot ? read_mapping(self, entry, name) : read_assignment(self, entry, name);
    }
    return good;
}

parameters_t *parameters_read(orr_setting_t *mapping, const description_t *description) {
    parameters_t *self = g_new0(parameters_t, 1);
    self->description = description;
    self->assignments = g_array_new(FALSE, FALSE, sizeof(assignment_t));
    read_mapping(self, mapping, "");
    return self;
}

void parameters_destroy(parameters_t **self) {
    if (*self)
        g_array_unref((*self)->assignments);
    g_clear_pointer(self, g_free);
}

bool parameters_apply(const parameters_t *self, instance_t *instance, bool inputs, GError **error) {
    for (guint i = 0; i < self->assignments->len; i++) {
        const assignment_t *assignment = &g_array_index(self->assignments, assignment_t, i);
        if (assignment->variable->is_input == inputs &&
            !instance_set(instance, assignment->variable, assignment->value, error))
            return false;
    }
    return true;
}
