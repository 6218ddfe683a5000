/* Integrals within an expression. The integrand is exp(g), where g is an expression in OP_DUMMY and the
 * coordinates, and the integral covers one tail of the dummy's line. */
#ifndef CENSOR_EXPR_INTEGRAL_H
#define CENSOR_EXPR_INTEGRAL_H

#include "expr/graph.h"
#include "num/special.h"

expr expr_log_integral(struct graph *graph, expr g, enum tail tail, expr limit);

/* The derivative of an OP_LOG_INTEGRAL or an OP_AVERAGE, from those of its three operands. */
expr integral_derivative(struct graph *graph, expr e, const expr by_operand[3]);

#endif
