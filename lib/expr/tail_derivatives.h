/* Derivatives of the logarithms of the gamma, beta and Prentice tails. */
#ifndef CENSOR_EXPR_TAIL_DERIVATIVES_H
#define CENSOR_EXPR_TAIL_DERIVATIVES_H

#include "expr/graph.h"

/* From the derivatives of its three operands. */
expr tail_derivative(struct graph *graph, expr e, const expr by_operand[3]);

#endif
