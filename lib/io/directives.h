/* The #: lines of a sample stream. */
#ifndef CENSOR_IO_DIRECTIVES_H
#define CENSOR_IO_DIRECTIVES_H

#include "base/names.h"
#include "family/values.h"
#include "plan/plan.h"

/* The laws that a simulated sample came from. */
struct true_model {
    const struct law *law;
    size_t groups;
    struct values *of;
    const char *text;
};

/* Each is NULL unless given. Equal directives give equal pointers. */
struct directives {
    const struct list *units, *load;
    const struct plan *plan;
    const struct true_model *model;
    const char *seed;
};

/* Owns all that directives point to. */
struct directive_store {
    struct names texts;
    struct stored_directive **stored;
    size_t capacity;
};

/* The text after "#:", or a span whose text is NULL if the line is no directive. */
struct span directive_text(struct span line);

/* Sets one member of `directives`. */
bool directive_read(struct directive_store *store, struct span text, struct directives *directives,
                    struct error *error);
void directive_store_free(struct directive_store *store);

/* Brings in a block of directives. One that has `units` starts a new stream, and so replaces them all. */
void directives_update(struct directives *in_force, const struct directives *block);

#endif
