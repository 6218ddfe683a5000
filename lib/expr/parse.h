/* Formula text to an expression. */
#ifndef CENSOR_EXPR_PARSE_H
#define CENSOR_EXPR_PARSE_H

#include "expr/graph.h"

enum { MAX_FORMULA_BYTES = 4096, MAX_FORMULA_DEPTH = 100 };

struct vocabulary {
    /* What a name stands for, or NO_EXPR with the error set. */
    expr (*resolve)(void *context, struct span name, struct error *error);
    void *context;
    /* Allows the functions that only the built-in families use:
     * below(a, b, c), which is b where a < 0 and else c; log1mexp; log1pexp; lgamma; digamma;
     * lgammapeak(a), which is a ln a - a - lgamma(a); pgamma(shape, x); and qnormlog, the normal quantile of
     * a log-probability. */
    bool built_in;
};

/* Parses text from `offset` on. Returns NO_EXPR after a usage error, which names the column. */
expr expr_parse(struct graph *graph, struct span text, size_t offset, const struct vocabulary *vocabulary,
                struct error *error);

#endif
