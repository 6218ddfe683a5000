/* Rewritings that keep a formula's digits where its value is tiny, huge or next to 1. */
#ifndef CENSOR_EXPR_STABLE_FORMS_H
#define CENSOR_EXPR_STABLE_FORMS_H

#include "expr/graph.h"

/* ln a, taken inside products, powers and exponentials. */
expr expr_log(struct graph *graph, expr a);
expr expr_log1p(struct graph *graph, expr a);
expr expr_log1mexp(struct graph *graph, expr a);
expr expr_power(struct graph *graph, expr base, expr exponent);

/* a + b, where 1 - exp(x) and its kin become expm1. */
expr expr_careful_add(struct graph *graph, expr a, expr b);

/* Switches to asymptotic forms where an inner part of the expression would underflow.
 * It comes last, since the switches hide the structure that the other rewritings look for. */
expr expr_guard_tails(struct graph *graph, expr e);

#endif
