/* Formula text to an expression. */
#ifndef CENSOR_EXPR_PARSE_H
#define CENSOR_EXPR_PARSE_H

#include "expr/graph.h"

enum { MAX_FORMULA_BYTES = 4096, MAX_FORMULA_DEPTH = 100 };

enum dialect {
    DIALECT_FAMILY,
    /* Adds below(a, b, c), which is b where a < 0 and else c; log1mexp; log1pexp; lgamma; digamma;
     * lgammapeak(a), which is a ln a - a - lgamma(a); pgamma(shape, x); and qnormlog, the normal quantile of
     * a log-probability. */
    DIALECT_BUILT_IN,
    /* Adds arrhenius, log10 and log2. Names are those of columns, so they may be functions' too; see
       expr_column_length(). */
    DIALECT_TERM
};

struct vocabulary {
    /* What a name stands for, or NO_EXPR with the error set. */
    expr (*resolve)(void *context, struct span name, struct error *error);
    void *context;
    enum dialect dialect;
};

/* Parses text from `offset` on. Returns NO_EXPR after a usage error, which names the column. */
expr expr_parse(struct graph *graph, struct span text, size_t offset, const struct vocabulary *vocabulary,
                struct error *error);

/* The length of the column's name that the text starts with: a word, $3, or anything between backquotes. */
size_t expr_column_length(struct span text);

#endif
