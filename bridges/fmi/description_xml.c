/* Reads modelDescription.xml as a stream, so that no tree of a large model is held. */
#include "base/error.h"
#include "base/quantity.h"
#include "description.h"

#include <float.h>
#include <libxml/xmlreader.h>
#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 64 };

typedef struct {
    xmlTextReader *reader;
    description_t *description;
    GError *error;                   /* the first */
    const char *elements[MAX_DEPTH]; /* the names from the root down */
    GHashTable *types;               /* of domain_t, by name */
    domain_t *type;                  /* the SimpleType being read */
    variable_t variable;             /* the ScalarVariable being read, until its type comes */
    bool offers_model_exchange;
} parser_t;

static void G_GNUC_PRINTF(2, 3) complain(parser_t *self, const char *format, ...) {
    if (self->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    long line = xmlGetLineNo(xmlTextReaderCurrentNode(self->reader));
    error_set(&self->error, "modelDescription.xml:%ld: %s", MAX(line, 1), cause);
}

static void on_xml_error(void *context, xmlError *cause) {
    parser_t *self = context;
    if (self->error || cause->level < XML_ERR_FATAL)
        return;
    g_autofree char *message = g_strchomp(g_strdup(cause->message));
    error_set(&self->error, "modelDescription.xml:%d:%d: malformed XML: %s", cause->line,
              cause->int2, message);
}

static const char *attribute(parser_t *self, const char *name, const char *fallback) {
    xmlChar *value = xmlTextReaderGetAttribute(self->reader, (const xmlChar *)name);
    if (value && *value)
        fallback = g_string_chunk_insert_const(self->description->texts, (const char *)value);
    xmlFree(value);
    return fallback;
}

static const char *required(parser_t *self, const char *name) {
    const char *value = attribute(self, name, "");
    if (!*value)
        complain(self, "<%s> needs the attribute %s", xmlTextReaderConstLocalName(self->reader),
                 name);
    return value;
}

static double number(parser_t *self, const char *name, double fallback) {
    const char *text = attribute(self, name, NULL);
    if (!text)
        return fallback;
    char *end = NULL;
    double value = g_ascii_strtod(text, &end);
    if (end == text || end[strspn(end, " ")] || isnan(value))
        complain(self, "%s=\"%.60s\" is not a number", name, text);
    return value;
}

static int64_t required_integer(parser_t *self, const char *name, double least, double most) {
    const char *text = required(self, name);
    double value = number(self, name, 0);
    if (value >= least && value <= most && value == floor(value))
        return (int64_t)value;
    complain(self, "%s=\"%.60s\" is not a whole number from %.0f to %.0f", name, text, least, most);
    return 0;
}

static bool is_one_of(const char *text, const char *one, const char *other) {
    return strcmp(text, one) == 0 || strcmp(text, other) == 0;
}

static void read_root(parser_t *self, const char *element) {
    if (strcmp(element, "fmiModelDescription") != 0)
        complain(self, "the root is <%.60s>, not <fmiModelDescription>", element);
    const char *version = required(self, "fmiVersion");
    if (!self->error && !g_str_has_prefix(version, "2."))
        error_set(&self->error,
                  "this FMU is for FMI %.20s, which the bridge does not run; export it for FMI 2.0 "
                  "co-simulation",
                  version);
    self->description->token = required(self, "guid");
}

static void read_co_simulation(parser_t *self) {
    description_t *description = self->description;
    description->identifier = required(self, "modelIdentifier");
    if (strpbrk(description->identifier, "/\\"))
        complain(self, "the modelIdentifier '%.60s' is a path, not a name",
                 description->identifier);
    description->varies_step =
        is_one_of(attribute(self, "canHandleVariableCommunicationStepSize", ""), "true", "1");
}

static void read_default_experiment(parser_t *self) {
    self->description->tolerance = number(self, "tolerance", 0);
    /* It is only a hint: one that cannot be used leaves the step to the scenario. */
    quantity_parse_time_in(attribute(self, "stepSize", "0"), NS_PER_S,
                           &self->description->default_step_ns, NULL);
}

/* Reads <Real>, <Integer> and their like, which refine their declared type. */
static bool read_domain(parser_t *self, const char *element, domain_t *domain) {
    if (strcmp(element, "Real") == 0)
        *domain = (domain_t){.type = TYPE_REAL, .least = -DBL_MAX, .most = DBL_MAX};
    else if (is_one_of(element, "Integer", "Enumeration"))
        *domain = (domain_t){.type = TYPE_INTEGER, .least = INT32_MIN, .most = INT32_MAX};
    else if (is_one_of(element, "Boolean", "String"))
        *domain = (domain_t){.type = element[0] == 'B' ? TYPE_BOOLEAN : TYPE_STRING};
    else
        return false;
    domain_t widest = *domain;
    const char *type_name = attribute(self, "declaredType", NULL);
    const domain_t *declared = type_name ? g_hash_table_lookup(self->types, type_name) : domain;
    if (declared && declared->type == domain->type)
        *domain = *declared;
    else
        complain(self, "declaredType=\"%.60s\" names no %s type", type_name, element);
    domain->unit = attribute(self, "unit", domain->unit);
    domain->least = fmin(fmax(number(self, "min", domain->least), widest.least), widest.most);
    domain->most = fmax(fmin(number(self, "max", domain->most), widest.most), widest.least);
    return true;
}

static void begin_type(parser_t *self) {
    self->type = g_new0(domain_t, 1);
    g_hash_table_insert(self->types, (char *)required(self, "name"), self->type);
}

static void read_item(parser_t *self) {
    if (!self->type->items) {
        self->type->items = g_array_new(FALSE, FALSE, sizeof(item_t));
        g_ptr_array_add(self->description->item_lists, self->type->items);
    }
    item_t item = {.name = attribute(self, "name", "")};
    item.value = required_integer(self, "value", INT32_MIN, INT32_MAX);
    g_array_append_val(self->type->items, item);
}

static void check_variable_ended(parser_t *self) {
    if (self->variable.name)
        complain(self, "the variable '%.100s' has no type, such as <Real>", self->variable.name);
}

static void begin_variable(parser_t *self) {
    check_variable_ended(self);
    const char *causality = attribute(self, "causality", "local");
    const char *variability = attribute(self, "variability", "continuous");
    bool has_start = is_one_of(causality, "input", "parameter") ||
                     is_one_of(attribute(self, "initial", ""), "exact", "approx");
    variable_t *variable = &self->variable;
    variable->name = required(self, "name");
    variable->reference = (uint32_t)required_integer(self, "valueReference", 0, UINT32_MAX);
    variable->is_input = strcmp(causality, "input") == 0;
    variable->is_settable = has_start && strcmp(variability, "constant") != 0;
    variable->changes = is_one_of(variability, "continuous", "discrete");
}

static void end_variable(parser_t *self, const char *element) {
    if (!self->variable.name || !read_domain(self, element, &self->variable.domain))
        return;
    if (!description_add(self->description, &self->variable))
        complain(self, "two variables are named '%.100s'", self->variable.name);
    self->variable.name = NULL;
}

static void read_section(parser_t *self, const char *element) {
    if (strcmp(element, "CoSimulation") == 0)
        read_co_simulation(self);
    else if (strcmp(element, "ModelExchange") == 0)
        self->offers_model_exchange = true;
    else if (strcmp(element, "DefaultExperiment") == 0)
        read_default_experiment(self);
}

static bool is_within(const parser_t *self, const char *section, const char *element) {
    return strcmp(self->elements[1], section) == 0 && strcmp(self->elements[2], element) == 0;
}

static void read_element(parser_t *self) {
    int depth = xmlTextReaderDepth(self->reader);
    if (depth >= MAX_DEPTH) {
        complain(self, "elements are nested past the limit of %d", MAX_DEPTH);
        return;
    }
    const char *element = (const char *)xmlTextReaderConstLocalName(self->reader);
    self->elements[depth] = element;
    if (depth == 0) {
        read_root(self, element);
    } else if (depth == 1) {
        read_section(self, element);
    } else if (is_within(self, "TypeDefinitions", "SimpleType")) {
        if (depth == 2)
            begin_type(self);
        else if (depth == 3)
            read_domain(self, element, self->type);
        else if (strcmp(element, "Item") == 0)
            read_item(self);
    } else if (is_within(self, "ModelVariables", "ScalarVariable")) {
        if (depth == 2)
            begin_variable(self);
        else if (depth == 3)
            end_variable(self, element);
    }
}

static void read_document(parser_t *self) {
    int status = 0;
    while (!self->error && (status = xmlTextReaderRead(self->reader)) == 1) {
        int kind = xmlTextReaderNodeType(self->reader);
        if (kind == XML_READER_TYPE_DOCUMENT_TYPE)
            complain(self, "a DOCTYPE is refused, as its entities can expand without limit");
        else if (kind == XML_READER_TYPE_ELEMENT)
            read_element(self);
    }
    if (status < 0)
        complain(self, "malformed XML");
    check_variable_ended(self);
    if (!self->error && !self->description->identifier)
        error_set(&self->error, "this FMU %s; export it for FMI 2.0 co-simulation",
                  self->offers_model_exchange ? "offers only model exchange"
                                              : "has no <CoSimulation> in its description");
}

description_t *description_parse(const char *xml, size_t size, GError **error) {
    int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES;
    parser_t parser = {.reader = xmlReaderForMemory(xml, (int)size, NULL, NULL, options)};
    if (!parser.reader) {
        error_set(error, "modelDescription.xml is empty");
        return NULL;
    }
    parser.description = description_new();
    parser.types = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    xmlTextReaderSetStructuredErrorHandler(parser.reader, on_xml_error, &parser);
    read_document(&parser);
    xmlFreeTextReader(parser.reader);
    g_hash_table_unref(parser.types);
    if (parser.error) {
        g_propagate_error(error, parser.error);
        description_destroy(&parser.description);
    }
    return parser.description;
}
