#include "binding.h"

#include "base/nearest.h"
#include "base/quantity.h"

#include <string.h>

static bool check_clock(orr_federate_t *federate, int64_t ticks_per_ns) {
    orr_setting_t *blamed = orr_get(orr_settings(federate), "ini");
    if (ticks_per_ns < 1) {
        orr_reject(blamed, "simtime-resolution must be ns or finer");
        return false;
    }
    int64_t limit_ns = (ORR_NEVER - 1) / ticks_per_ns;
    if (orr_until(federate) <= limit_ns)
        return true;
    char limit[QUANTITY_TEXT_SIZE];
    orr_reject(blamed,
               "OMNeT++'s clock ends at %s s, before 'until'; shorten the run, or set a coarser "
               "simtime-resolution, down to ns",
               quantity_format_seconds(limit_ns, limit));
    return false;
}

static void refuse_path(orr_setting_t *blamed, const char *port, const char *path,
                        const survey_t *survey) {
    if (survey->nodes->len == 0) {
        orr_reject(blamed, "the network has no orrery.Node for the port '%s'", port);
        return;
    }
    g_autofree char *complaint =
        nearest_complaint("orrery.Node", path, (const char *const *)survey->nodes->pdata);
    orr_reject(blamed, "the port '%s' needs a module, which 'ports' can name: %s", port, complaint);
}

/* Without an entry under `ports`, both "sensor" and "sensor.eth0" go to the module "sensor". */
static bool find_node(orr_setting_t *entry, const char *port, const survey_t *survey, guint *node,
                      char **path) {
    *path = g_strdup(orr_as_text(entry, port));
    if (g_ptr_array_find_with_equal_func(survey->nodes, *path, g_str_equal, node))
        return true;
    if (!entry)
        (*path)[strcspn(*path, ".")] = '\0';
    return g_ptr_array_find_with_equal_func(survey->nodes, *path, g_str_equal, node);
}

static void bind_port(binding_t *self, orr_setting_t *settings, orr_port_t *port,
                      const survey_t *survey) {
    const char *name = orr_port_name(port);
    orr_setting_t *entry = orr_get(orr_get(settings, "ports"), name);
    orr_setting_t *blamed = entry ? entry : orr_get(settings, "ini");
    g_autofree char *path = NULL;
    guint node;
    if (!find_node(entry, name, survey, &node, &path)) {
        refuse_path(blamed, name, path, survey);
        return;
    }
    if (self->port_of_node->pdata[node])
        orr_reject(blamed, "the ports '%s' and '%s' both go to '%s'; give each a module in 'ports'",
                   orr_port_name(self->port_of_node->pdata[node]), name, path);
    self->port_of_node->pdata[node] = port;
    g_array_append_vals(self->node_of_port, &(size_t){node}, 1);
    self->hop_ticks = MIN(self->hop_ticks, g_array_index(survey->hops_ticks, int64_t, node));
}

static void warn_of_unused(orr_federate_t *federate, const survey_t *survey) {
    orr_setting_t *parameters = orr_get(orr_settings(federate), "parameters");
    for (guint i = 0; i < survey->unused->len; i++) {
        const char *key = survey->unused->pdata[i];
        orr_setting_t *entry = orr_get(parameters, key);
        if (entry)
            orr_warn_at(entry, "'%s' sets no parameter in this network", key);
    }
}

binding_t *binding_new(orr_federate_t *federate, const model_t *model, const survey_t *survey) {
    int64_t ticks_per_ns = survey->ticks_per_s / NS_PER_S;
    if (!check_clock(federate, ticks_per_ns))
        return NULL;
    binding_t *self = g_new(binding_t, 1);
    *self = (binding_t){.ticks_per_ns = ticks_per_ns,
                        .hop_ticks = ORR_NEVER,
                        .node_of_port = g_array_new(FALSE, FALSE, sizeof(size_t)),
                        .port_of_node = g_ptr_array_new()};
    g_ptr_array_set_size(self->port_of_node, (int)survey->nodes->len);
    for (guint i = 0; i < model->ports->len; i++)
        bind_port(self, orr_settings(federate), model->ports->pdata[i], survey);
    warn_of_unused(federate, survey);
    orr_set_latency(federate, self->hop_ticks / ticks_per_ns);
    if (orr_error(federate))
        binding_destroy(&self);
    return self;
}

void binding_destroy(binding_t **self) {
    if (!*self)
        return;
    g_array_unref((*self)->node_of_port);
    g_ptr_array_unref((*self)->port_of_node);
    g_clear_pointer(self, g_free);
}
