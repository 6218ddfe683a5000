/* Symbolic differentiation. */
#ifndef CENSOR_EXPR_DERIVATIVE_H
#define CENSOR_EXPR_DERIVATIVE_H

#include "expr/graph.h"

/* Replaces each of the expressions by its derivative in a coordinate or in the axis. */
void expr_differentiate(struct graph *graph, expr *expression, size_t count, expr variable);

/* Lays out an expression and its first two derivatives in the order of a jet's parts. */
void expr_jet(struct graph *graph, expr e, const expr *variable, size_t variables, expr *part);

#endif
