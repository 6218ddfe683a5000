/* Expressions taken from one graph into another. */
#ifndef CENSOR_EXPR_SUBSTITUTE_H
#define CENSOR_EXPR_SUBSTITUTE_H

#include "expr/graph.h"

/* What the leaves become. */
struct substitution {
    expr time, axis;
    const expr *coordinate;
};

/* Replaces each of the expressions, which are in `from`, by its copy in `to`. */
void expr_substitute(struct graph *to, const struct graph *from, const struct substitution *leaves,
                     expr *expression, size_t count);

/* The value of an integrand, or a part of one, at one place. */
expr expr_at_dummy(struct graph *graph, expr e, expr value);

#endif
