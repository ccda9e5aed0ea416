#include "ports.h"

#include <string.h>

typedef struct {
    const variable_t *variable;
    orr_port_t *port;
    value_t input;
    char *text; /* owns a string input */
    bool is_pending;
} slot_t;

/* The outputs of one type, read with one call. Those that change come first. */
typedef struct {
    uint32_t *references;
    orr_port_t **ports;
    value_t *values;
    size_t count;
    size_t changing_count;
} batch_t;

struct ports {
    slot_t *slots; /* by port index */
    size_t count;
    slot_t **pending;
    size_t pending_count;
    batch_t batches[TYPE_COUNT];
};

static const orr_type_t PORT_TYPES[TYPE_COUNT] = {[TYPE_REAL] = ORR_REAL,
                                                  [TYPE_INTEGER] = ORR_INTEGER,
                                                  [TYPE_BOOLEAN] = ORR_BOOL,
                                                  [TYPE_STRING] = ORR_STRING};

ports_t *ports_declare(orr_federate_t *federate, const description_t *description) {
    const GPtrArray *variables = description->variables;
    ports_t *self = g_new0(ports_t, 1);
    self->slots = g_new0(slot_t, variables->len);
    self->pending = g_new0(slot_t *, variables->len);
    for (guint i = 0; i < variables->len; i++) {
        const variable_t *variable = variables->pdata[i];
        /* The broker would refuse it, and a deeply nested local must not bar a whole FMU. */
        if (strlen(variable->name) > ORR_MAX_NAME_BYTES)
            continue;
        slot_t *slot = &self->slots[self->count++];
        slot->variable = variable;
        slot->port = (variable->is_input ? orr_input : orr_output)(
            federate, variable->name, PORT_TYPES[variable->domain.type], variable->domain.unit);
    }
    return self;
}

void ports_destroy(ports_t **self) {
    ports_t *ports = g_steal_pointer(self);
    if (!ports)
        return;
    for (size_t i = 0; i < ports->count; i++)
        g_free(ports->slots[i].text);
    for (type_t type = 0; type < TYPE_COUNT; type++) {
        g_free(ports->batches[type].references);
        g_free(ports->batches[type].ports);
        g_free(ports->batches[type].values);
    }
    g_free(ports->slots);
    g_free(ports->pending);
    g_free(ports);
}

void ports_receive(ports_t *self, const orr_event_t *event) {
    slot_t *slot = &self->slots[orr_port_index(event->port)];
    switch (slot->variable->domain.type) {
    case TYPE_REAL:
        slot->input.real = event->real;
        break;
    case TYPE_INTEGER:
        slot->input.integer = event->integer;
        break;
    case TYPE_BOOLEAN:
        slot->input.boolean = event->boolean;
        break;
    default:
        g_free(slot->text);
        slot->text = g_strdup(event->data);
        slot->input.string = slot->text;
    }
    if (!slot->is_pending)
        self->pending[self->pending_count++] = slot;
    slot->is_pending = true;
}

bool ports_write_inputs(ports_t *self, instance_t *instance, GError **error) {
    for (size_t i = 0; i < self->pending_count; i++) {
        slot_t *slot = self->pending[i];
        slot->is_pending = false;
        if (!instance_set(instance, slot->variable, slot->input, error))
            return false;
    }
    self->pending_count = 0;
    return true;
}

static void add_used_outputs(ports_t *self, type_t type, bool changing) {
    batch_t *batch = &self->batches[type];
    for (size_t i = 0; i < self->count; i++) {
        const variable_t *variable = self->slots[i].variable;
        if (variable->domain.type == type && variable->changes == changing && !variable->is_input &&
            orr_port_used(self->slots[i].port)) {
            batch->references[batch->count] = variable->reference;
            batch->ports[batch->count++] = self->slots[i].port;
        }
    }
}

static void plan_batch(ports_t *self, type_t type) {
    batch_t *batch = &self->batches[type];
    batch->references = g_new(uint32_t, self->count);
    batch->ports = g_new(orr_port_t *, self->count);
    add_used_outputs(self, type, true);
    batch->changing_count = batch->count;
    add_used_outputs(self, type, false);
    batch->values = g_new(value_t, batch->count);
}

static void send_value(orr_port_t *port, type_t type, value_t value, int64_t time_ns) {
    orr_event_t event = {.time_ns = time_ns, .port = port};
    switch (type) {
    case TYPE_REAL:
        event.real = value.real;
        break;
    case TYPE_INTEGER:
        event.integer = value.integer;
        break;
    case TYPE_BOOLEAN:
        event.boolean = value.boolean;
        break;
    default:
        event.data = value.string;
        event.size = strlen(value.string);
    }
    orr_send(&event);
}

static bool send_batch(ports_t *self, instance_t *instance, type_t type, size_t count,
                       int64_t time_ns, GError **error) {
    batch_t *batch = &self->batches[type];
    if (count > 0 && !instance_read(instance, type, batch->references, count, batch->values, error))
        return false;
    for (size_t i = 0; i < count; i++)
        send_value(batch->ports[i], type, batch->values[i], time_ns);
    return true;
}

bool ports_send_initial(ports_t *self, instance_t *instance, GError **error) {
    for (type_t type = 0; type < TYPE_COUNT; type++) {
        plan_batch(self, type);
        if (!send_batch(self, instance, type, self->batches[type].count, 0, error))
            return false;
    }
    return true;
}

bool ports_send_outputs(ports_t *self, instance_t *instance, int64_t time_ns, GError **error) {
    for (type_t type = 0; type < TYPE_COUNT; type++)
        if (!send_batch(self, instance, type, self->batches[type].changing_count, time_ns, error))
            return false;
    return true;
}
