/* Expressions as a graph in which equal parts are one node. The constructors simplify as they build,
 * towards forms that keep their digits in the tails. */
#ifndef CENSOR_EXPR_GRAPH_H
#define CENSOR_EXPR_GRAPH_H

#include "base/name_set.h"

#include <stdint.h>

enum op {
    OP_CONSTANT,
    OP_TIME,       /* t */
    OP_AXIS,       /* x: ln t where times are positive, else t */
    OP_COORDINATE, /* parameter number `value`, on its unconstrained scale */
    OP_DUMMY,      /* the variable of integration */
    OP_NEGATE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_SELECT, /* the second operand where the first is negative, else the third */
    OP_EXP,
    OP_LOG,
    OP_EXPM1,
    OP_LOG1P,
    OP_LOG1MEXP, /* ln(1 - exp a) */
    OP_LOG1PEXP, /* ln(1 + exp a) */
    OP_SIN,
    OP_COS,
    OP_ATAN,
    OP_ASIN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ERF,
    OP_LOG_PNORM,
    OP_QNORM_LOG,       /* its inverse */
    OP_LOG_GAMMA,       /* the derivative of order `value` */
    OP_LOG_GAMMA_PEAK,  /* a ln a - a - ln Gamma(a), or its derivative of order `value` */
    OP_LOG_GAMMA_LOWER, /* of (shape, ln x); the derivative of order `value` in the shape */
    OP_LOG_GAMMA_UPPER,
    OP_LOG_BETA_LOWER, /* of (a, log odds, b); `value` is the order in a, plus SECOND_SHAPE times that in b */
    OP_LOG_PRENTICE_LOWER, /* of (q, w). This and the next three are num/special.h's, of order `value` */
    OP_PRENTICE_HEIGHT,
    OP_EXP_REMAINDER,
    OP_LOG_MILLS,
    OP_LOG_INTEGRAL, /* of (g, limit), over the tail `value`; see integral.h */
    OP_AVERAGE,      /* of a third operand, under the same integrand */
};

enum { SECOND_SHAPE = 8 };

static inline bool op_is_integral(enum op op)
{
    return op == OP_LOG_INTEGRAL || op == OP_AVERAGE;
}

/* A node's number. Operands always come before their users. */
typedef int32_t expr;
enum { NO_EXPR = -1 };

struct node {
    enum op op;
    expr operand[3];
    double value;
    int sign;    /* 1 if never negative, -1 if never positive, 0 if unknown */
    bool varies; /* with time, or within an integral, with the dummy */
};

struct graph {
    struct node *node;
    size_t capacity;
    struct name_set index;
    bool positive_time;
};

static inline struct node graph_node(const struct graph *graph, expr e)
{
    return graph->node[e];
}

static inline size_t graph_size(const struct graph *graph)
{
    return graph->index.count;
}

static inline bool expr_is(const struct graph *graph, expr e, double constant)
{
    return graph->node[e].op == OP_CONSTANT && graph->node[e].value == constant;
}

void graph_free(struct graph *graph);

/* For each node, whether one of the expressions has it as a part. The caller frees the array. */
bool *graph_needed(const struct graph *graph, const expr *expression, size_t count);

/* What an operation gives for these operands. */
double op_apply(enum op op, double value, double a, double b, double c);

/* A node just as asked for, but for folding constants. Unused operands are NO_EXPR. */
expr expr_node(struct graph *graph, enum op op, double value, expr a, expr b, expr c);
expr expr_unary(struct graph *graph, enum op op, expr a);
expr expr_leaf(struct graph *graph, enum op op, double value);
expr expr_constant(struct graph *graph, double value);

expr expr_negate(struct graph *graph, expr a);
expr expr_add(struct graph *graph, expr a, expr b);
expr expr_plus(struct graph *graph, expr a, double constant);
expr expr_subtract(struct graph *graph, expr a, expr b);
expr expr_multiply(struct graph *graph, expr a, expr b);
expr expr_divide(struct graph *graph, expr a, expr b);
expr expr_select(struct graph *graph, expr test, expr if_negative, expr otherwise);
expr expr_exp(struct graph *graph, expr a);

/* The same sum with terms that cancel gone, and those free of time gathered. */
expr expr_collect(struct graph *graph, expr sum);

#endif
