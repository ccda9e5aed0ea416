/* What an FMU says about itself, in terms that no version of FMI owns. */
#ifndef ORRERY_FMI_DESCRIPTION_H
#define ORRERY_FMI_DESCRIPTION_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* An enumeration is an integer that has items. */
typedef enum { TYPE_REAL, TYPE_INTEGER, TYPE_BOOLEAN, TYPE_STRING, TYPE_COUNT } type_t;

typedef union {
    double real;
    int64_t integer;
    bool boolean;
    const char *string;
} value_t;

typedef struct {
    const char *name;
    int64_t value;
} item_t;

/* The values that a variable can take. */
typedef struct {
    type_t type;
    const char *unit; /* or NULL */
    double least;
    double most;
    GArray *items; /* of item_t, or NULL */
} domain_t;

typedef struct {
    const char *name;
    uint32_t reference;
    domain_t domain;
    bool is_input;
    bool is_settable; /* it takes a start value */
    bool changes;     /* a step may change it */
} variable_t;

typedef struct {
    const char *token;      /* which the binary checks: the GUID */
    const char *identifier; /* names the binary */
    bool varies_step;
    int64_t default_step_ns; /* or 0 */
    double tolerance;        /* or 0 */
    GPtrArray *variables;    /* of variable_t, in the file's order */
    GHashTable *by_name;
    GPtrArray *item_lists; /* owns each domain's items */
    GStringChunk *texts;   /* owns all text */
} description_t;

/* An empty description. */
description_t *description_new(void);

/* Reads a modelDescription.xml, unless it is malformed or of a kind that the bridge cannot run. */
description_t *description_parse(const char *xml, size_t size, GError **error);

/* Frees the description and clears the pointer. */
void description_destroy(description_t **self);

/* Adds a copy of the variable. Returns false if its name is taken. */
bool description_add(description_t *self, const variable_t *variable);

/* The variable of this name, or NULL. */
const variable_t *description_find(const description_t *self, const char *name);

#endif
