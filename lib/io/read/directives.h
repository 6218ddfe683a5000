/* The #: lines of a sample stream. */
#ifndef CENSOR_IO_READ_DIRECTIVES_H
#define CENSOR_IO_READ_DIRECTIVES_H

#include "base/name_set.h"
#include "law/parameter_values.h"
#include "plan/plan.h"

#include <stdatomic.h>

/* The laws that a simulated sample came from. One with causes has no values of its own, and the law of its
 * first cause. */
struct true_model {
    const struct law *law;
    size_t groups;
    struct values *of;  /* NULL if it has coefficients, whose meaning depends on the sample */
    struct span *typed; /* each group's values */
    const char *text;
    uint64_t serial; /* from 1; tells models apart, as their addresses may be used again */
    size_t causes;
    const struct true_model *cause; /* in the order of a frame's */
    struct span label;              /* of a cause */
};

/* Each is NULL unless given. Within a sample, equal directives give equal pointers. */
struct directives {
    const struct number_list *units, *load;
    const struct plan *plan;
    const struct true_model *model;
    const char *seed;
    const struct terms *terms;
    const struct steps *steps;
    const struct name_set *causes; /* their labels, encoded */
    bool truncated;                /* on the right, so the rows have horizons */
};

/* Directives by their text. */
struct directive_table {
    struct name_set texts;
    struct stored_directive **stored;
    size_t capacity;
    atomic_size_t holders;
};

/* Owns all that directives point to. */
struct directive_store {
    struct directive_table *current, *lasting; /* NULL until needed */
    uint64_t models;
};

/* The text after "#:", or a span whose text is NULL if the line is no directive. */
struct span directive_text(struct span line);

/* Sets one member of `directives`. */
bool directive_read(struct directive_store *store, struct span text, struct directives *directives,
                    struct error *error);
void directive_store_free(struct directive_store *store);

/* So that memory does not grow with a stream whose directives keep changing: once there are many, starts a
 * new table with only those in these two sets, which it points there. The old one lasts while it is held. */
void directive_store_thin(struct directive_store *store, struct directives *in_force,
                          struct directives *block);

/* Makes `held` the table, which may be NULL, and lets go of the one that it was. Safe on any thread. */
void directive_table_hold(struct directive_table **held, struct directive_table *table);

/* Brings in a block of directives. One that has `units` starts a new stream, and so replaces them all. */
void directives_update(struct directives *in_force, const struct directives *block);

#endif
