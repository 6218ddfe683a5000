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

#endif
