/* The functions that formulas may call. */
#ifndef CENSOR_EXPR_FUNCTIONS_H
#define CENSOR_EXPR_FUNCTIONS_H

#include "expr/graph.h"

struct function {
    const char *name;
    unsigned dialects; /* a bit for each that has it */
    int arguments;
    enum op op; /* with `order`, all that it is, unless it has a way to be built */
    int order;
    expr (*of_one)(struct graph *graph, expr a);
    expr (*of_several)(struct graph *graph, const expr *argument);
};

/* Ends with a NULL name. */
extern const struct function functions[];

/* Arguments that it does not take are NO_EXPR. */
expr function_call(struct graph *graph, const struct function *function, const expr argument[3]);

#endif
