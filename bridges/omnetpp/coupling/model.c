#include "model.h"

#include "stepper.h"

#include <string.h>

static const char *read_file(orr_setting_t *setting) {
    const char *path = orr_as_path(setting);
    if (path && g_file_test(path, G_FILE_TEST_IS_DIR))
        orr_reject(setting, "%s is a folder; name a file", path);
    return path;
}

static const char *read_folder(orr_setting_t *setting) {
    const char *path = orr_as_path(setting);
    if (path && !g_file_test(path, G_FILE_TEST_IS_DIR))
        orr_reject(setting, "%s is not a folder", path);
    return path;
}

/* One path, or a list of them. */
static GPtrArray *read_paths(orr_setting_t *setting, const char *(*read)(orr_setting_t *)) {
    GPtrArray *paths = g_ptr_array_new();
    bool is_list = orr_is_list(setting);
    size_t count = is_list ? orr_list_size(setting) : 1;
    for (size_t i = 0; i < count; i++) {
        const char *path = read(is_list ? orr_item(setting, i) : setting);
        if (path)
            g_ptr_array_add(paths, (char *)path);
    }
    return paths;
}

static bool matches(const char *pattern, const char *text) {
    return g_regex_match_simple(pattern, text, G_REGEX_DOLLAR_ENDONLY | G_REGEX_RAW, 0);
}

static const char *read_config(orr_setting_t *setting) {
    const char *name = orr_as_text(setting, "General");
    if (!matches("^[\\w-]+$", name))
        orr_reject(setting, "a configuration's name has only letters, digits, '_' and '-'");
    return name;
}

static GString *read_parameters(orr_setting_t *mapping) {
    GString *lines = g_string_new("");
    size_t count = orr_mapping_size(mapping);
    for (size_t i = 0; i < count; i++) {
        orr_setting_t *entry = orr_item(mapping, i);
        const char *value = orr_as_text(entry, "");
        if (!matches("^[^\\s=#\\[][^\\s=#]*$", orr_key(entry)))
            orr_reject(entry, "this is not a key of an ini file, such as **.queue.packetCapacity");
        else if (!matches("^[^\\r\\n]*[^\\s\\\\]$", value))
            orr_reject(entry, "a value is one line of an ini file, such as 10ms or '\"text\"'");
        g_string_append_printf(lines, "%s = %s\n", orr_key(entry), value);
    }
    return lines;
}

static void check_port_names(orr_setting_t *mapping, const char *const *linked) {
    size_t count = orr_mapping_size(mapping);
    for (size_t i = 0; i < count; i++) {
        orr_setting_t *entry = orr_item(mapping, i);
        orr_as_text(entry, "");
        if (!g_strv_contains(linked, orr_key(entry)))
            orr_reject_name(entry, "linked port", orr_key(entry), linked);
    }
}

model_t *model_read(orr_federate_t *federate) {
    orr_setting_t *settings = orr_settings(federate);
    model_t *self = g_new0(model_t, 1);
    self->ini = read_file(orr_require(settings, "ini"));
    self->config = read_config(orr_get(settings, "config"));
    self->ned_folders = read_paths(orr_get(settings, "ned"), read_folder);
    self->libraries = read_paths(orr_get(settings, "libraries"), read_file);
    self->parameters = read_parameters(orr_get(settings, "parameters"));
    self->results = read_folder(orr_get(settings, "results"));
    self->omnetpp = read_folder(orr_get(settings, "omnetpp"));
    self->inet = read_folder(orr_get(settings, "inet"));
    check_port_names(orr_get(settings, "ports"), orr_linked_ports(federate));

    self->ports = g_ptr_array_new();
    for (const char *const *name = orr_linked_ports(federate); *name; name++)
        g_ptr_array_add(self->ports, orr_duplex(federate, *name, ORR_FRAME, "ethernet"));
    orr_set_lookahead(federate, STEPPER_LOOKAHEAD_NS);
    return self;
}

void model_destroy(model_t **self) {
    if (!*self)
        return;
    g_ptr_array_unref((*self)->ned_folders);
    g_ptr_array_unref((*self)->libraries);
    g_string_free((*self)->parameters, TRUE);
    g_ptr_array_unref((*self)->ports);
    g_clear_pointer(self, g_free);
}
