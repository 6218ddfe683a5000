/* Formula text to an expression. */
#ifndef CENSOR_EXPR_PARSE_H
#define CENSOR_EXPR_PARSE_H

#include "expr/graph.h"

enum { MAX_FORMULA_BYTES = 4096, MAX_FORMULA_DEPTH = 100 };

/* functions.c lists the functions of each. */
enum dialect {
    DIALECT_FAMILY,
    DIALECT_BUILT_IN,
    /* Names are those of columns; see expr_column_length(). */
    DIALECT_TERM
};

struct vocabulary {
    /* What a name stands for, or NO_EXPR with the error set. */
    expr (*resolve)(void *context, struct span name, struct error *error);
    void *context;
    enum dialect dialect;
    /* For OP_ADD or OP_DIVIDE, a form of the result that keeps more digits, or NO_EXPR. May be NULL. */
    expr (*exact_form)(void *context, enum op op, expr a, expr b);
};

/* Parses text from `offset` on. Returns NO_EXPR after a usage error, which names the column. */
expr expr_parse(struct graph *graph, struct span text, size_t offset, const struct vocabulary *vocabulary,
                struct error *error);

/* The length of the column's name that the text starts with: a word, $3, or anything between backquotes. */
size_t expr_column_length(struct span text);

#endif
