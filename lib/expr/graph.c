#include "expr/graph.h"

#include "num/logspace.h"
#include "num/special.h"

#include <stdlib.h>

void graph_free(struct graph *graph)
{
    free(graph->node);
    name_set_free(&graph->index);
    *graph = (struct graph){0};
}

bool *graph_needed(const struct graph *graph, const expr *expression, size_t count)
{
    bool *needed = memory_zeroed(graph_size(graph), sizeof *needed);
    for (size_t i = 0; i < count; i++)
        needed[expression[i]] = true;
    for (size_t e = graph_size(graph); e-- > 0;)
        for (int i = 0; needed[e] && i < 3 && graph->node[e].operand[i] != NO_EXPR; i++)
            needed[graph->node[e].operand[i]] = true;
    return needed;
}

double op_apply(enum op op, double value, double a, double b, double c)
{
    switch (op) {
    case OP_NEGATE:
        return -a;
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_SELECT:
        return a < 0 ? b : c;
    case OP_EXP:
        return exp(a);
    case OP_LOG:
        return log(a);
    case OP_EXPM1:
        return expm1(a);
    case OP_LOG1P:
        return log1p(a);
    case OP_LOG1MEXP:
        return log_one_minus_exp(a);
    case OP_LOG1PEXP:
        return log_one_plus_exp(a);
    case OP_SIN:
        return sin(a);
    case OP_COS:
        return cos(a);
    case OP_ATAN:
        return atan(a);
    case OP_ASIN:
        return asin(a);
    case OP_SINH:
        return sinh(a);
    case OP_COSH:
        return cosh(a);
    case OP_TANH:
        return tanh(a);
    case OP_ASINH:
        return asinh(a);
    case OP_ERF:
        return erf(a);
    case OP_LOG_PNORM:
        return normal_log_cdf(a);
    case OP_QNORM_LOG:
        return normal_quantile_of_log(a);
    case OP_LOG_GAMMA:
        return log_gamma_derivative((int)value, a);
    case OP_LOG_GAMMA_PEAK:
        return gamma_log_peak((int)value, a);
    case OP_LOG_GAMMA_LOWER:
        return gamma_log_tail(TAIL_LOWER, (int)value, a, b);
    case OP_LOG_GAMMA_UPPER:
        return gamma_log_tail(TAIL_UPPER, (int)value, a, b);
    case OP_LOG_BETA_LOWER:
        return beta_log_tail((int)value % SECOND_SHAPE, (int)value / SECOND_SHAPE, b, a, c);
    case OP_LOG_PRENTICE_LOWER:
        return prentice_log_cdf((int)value, a, b);
    case OP_PRENTICE_HEIGHT:
        return prentice_log_height((int)value, a);
    case OP_EXP_REMAINDER:
        return exp_remainder((int)value, a);
    case OP_LOG_MILLS:
        return normal_log_mills((int)value, a);
    default:
        return value;
    }
}

static int sign_of(const struct graph *graph, const struct node *node)
{
    int sign[3] = {0};
    for (int i = 0; i < 3 && node->operand[i] != NO_EXPR; i++)
        sign[i] = graph->node[node->operand[i]].sign;
    switch (node->op) {
    case OP_CONSTANT:
        return (node->value >= 0) - (node->value < 0);
    case OP_TIME:
        return graph->positive_time;
    case OP_NEGATE:
        return -sign[0];
    case OP_ADD:
        return sign[0] == sign[1] ? sign[0] : 0;
    case OP_SUBTRACT:
        return sign[0] == -sign[1] ? sign[0] : 0;
    case OP_MULTIPLY:
        return node->operand[0] == node->operand[1] ? 1 : sign[0] * sign[1];
    case OP_DIVIDE:
        return sign[0] * sign[1];
    case OP_SELECT:
        return sign[1] == sign[2] ? sign[1] : 0;
    case OP_EXP:
    case OP_LOG1PEXP:
    case OP_COSH:
        return 1;
    case OP_EXPM1:
    case OP_LOG1P:
    case OP_ATAN:
    case OP_ASIN:
    case OP_SINH:
    case OP_TANH:
    case OP_ASINH:
    case OP_ERF:
        return sign[0];
    case OP_LOG1MEXP:
    case OP_LOG_PNORM:
        return -1;
    case OP_LOG_GAMMA_LOWER:
    case OP_LOG_GAMMA_UPPER:
    case OP_LOG_BETA_LOWER:
    case OP_LOG_PRENTICE_LOWER:
        return node->value == 0 ? -1 : 0;
    default:
        return 0;
    }
}

expr expr_node(struct graph *graph, enum op op, double value, expr a, expr b, expr c)
{
    struct node node = {.op = op,
                        .operand = {a, b, c},
                        .value = value,
                        .varies = op == OP_TIME || op == OP_AXIS || op == OP_DUMMY};
    double known[3] = {0};
    bool foldable = a != NO_EXPR && !op_is_integral(op);
    for (int i = 0; i < 3 && node.operand[i] != NO_EXPR; i++) {
        const struct node *operand = &graph->node[node.operand[i]];
        foldable = foldable && operand->op == OP_CONSTANT;
        node.varies = node.varies || (operand->varies && (i == 1 || !op_is_integral(op)));
        known[i] = operand->value;
    }
    if (foldable)
        return expr_constant(graph, op_apply(op, value, known[0], known[1], known[2]));
    node.sign = sign_of(graph, &node);
    const double key[] = {op, value + 0.0, a, b, c};
    const size_t number = name_set_add(&graph->index, (struct span){(const char *)key, sizeof key});
    graph->node = memory_grow(graph->node, &graph->capacity, number + 1, sizeof node);
    graph->node[number] = node;
    return (expr)number;
}

expr expr_unary(struct graph *graph, enum op op, expr a)
{
    return expr_node(graph, op, 0, a, NO_EXPR, NO_EXPR);
}

expr expr_leaf(struct graph *graph, enum op op, double value)
{
    return expr_node(graph, op == OP_AXIS && !graph->positive_time ? OP_TIME : op, value, NO_EXPR, NO_EXPR,
                     NO_EXPR);
}

expr expr_constant(struct graph *graph, double value)
{
    return expr_leaf(graph, OP_CONSTANT, value + 0.0);
}

static expr binary(struct graph *graph, enum op op, expr a, expr b)
{
    const bool swap = a > b && (op == OP_ADD || op == OP_MULTIPLY);
    return expr_node(graph, op, 0, swap ? b : a, swap ? a : b, NO_EXPR);
}

/* Minus signs move outwards, where they meet and cancel. */
static bool is_negated(const struct graph *graph, expr e)
{
    return graph->node[e].op == OP_NEGATE || (graph->node[e].op == OP_CONSTANT && graph->node[e].value < 0);
}

expr expr_negate(struct graph *graph, expr a)
{
    return graph->node[a].op == OP_NEGATE ? graph->node[a].operand[0] : expr_unary(graph, OP_NEGATE, a);
}

expr expr_add(struct graph *graph, expr a, expr b)
{
    if (expr_is(graph, a, 0) || expr_is(graph, b, 0))
        return expr_is(graph, a, 0) ? b : a;
    if (is_negated(graph, b))
        return expr_subtract(graph, a, expr_negate(graph, b));
    if (is_negated(graph, a))
        return expr_subtract(graph, b, expr_negate(graph, a));
    return binary(graph, OP_ADD, a, b);
}

expr expr_plus(struct graph *graph, expr a, double constant)
{
    return expr_add(graph, a, expr_constant(graph, constant));
}

expr expr_subtract(struct graph *graph, expr a, expr b)
{
    if (expr_is(graph, b, 0))
        return a;
    if (a == b)
        return expr_constant(graph, 0);
    if (expr_is(graph, a, 0))
        return expr_negate(graph, b);
    if (is_negated(graph, b))
        return expr_add(graph, a, expr_negate(graph, b));
    if (is_negated(graph, a))
        return expr_negate(graph, expr_add(graph, expr_negate(graph, a), b));
    return binary(graph, OP_SUBTRACT, a, b);
}

expr expr_multiply(struct graph *graph, expr a, expr b)
{
    if (expr_is(graph, a, 0) || expr_is(graph, b, 1))
        return a;
    if (expr_is(graph, b, 0) || expr_is(graph, a, 1))
        return b;
    if (is_negated(graph, a))
        return expr_negate(graph, expr_multiply(graph, expr_negate(graph, a), b));
    if (is_negated(graph, b))
        return expr_negate(graph, expr_multiply(graph, a, expr_negate(graph, b)));
    return binary(graph, OP_MULTIPLY, a, b);
}

expr expr_divide(struct graph *graph, expr a, expr b)
{
    if (expr_is(graph, a, 0) || expr_is(graph, b, 1))
        return a;
    if (is_negated(graph, a))
        return expr_negate(graph, expr_divide(graph, expr_negate(graph, a), b));
    if (is_negated(graph, b))
        return expr_negate(graph, expr_divide(graph, a, expr_negate(graph, b)));
    /* A product is quicker than a quotient, and exp(-u) has simpler derivatives than 1 / exp(u). */
    const struct node divisor = graph_node(graph, b);
    if (divisor.op == OP_EXP)
        return expr_multiply(graph, a, expr_exp(graph, expr_negate(graph, divisor.operand[0])));
    return binary(graph, OP_DIVIDE, a, b);
}

expr expr_select(struct graph *graph, expr test, expr if_negative, expr otherwise)
{
    if (if_negative == otherwise)
        return otherwise;
    if (graph->node[test].op == OP_CONSTANT)
        return graph->node[test].value < 0 ? if_negative : otherwise;
    return expr_node(graph, OP_SELECT, 0, test, if_negative, otherwise);
}

expr expr_exp(struct graph *graph, expr a)
{
    return graph->node[a].op == OP_AXIS ? expr_leaf(graph, OP_TIME, 0) : expr_unary(graph, OP_EXP, a);
}

/* The u of ln(1 - exp(-exp(u))), which it equals where u is far below 0; or NO_EXPR. */
static expr inner_logarithm(const struct graph *graph, expr e)
{
    static const enum op path[] = {OP_LOG1MEXP, OP_NEGATE, OP_EXP};
    for (size_t i = 0; i < COUNT_OF(path) && e != NO_EXPR; i++)
        e = graph->node[e].op == path[i] ? graph->node[e].operand[0] : NO_EXPR;
    return e;
}

expr expr_collect(struct graph *graph, expr sum)
{
    double *times = memory_zeroed((size_t)sum + 1, sizeof *times);
    expr part[2] = {expr_constant(graph, 0), expr_constant(graph, 0)};
    times[sum] = 1;
    for (expr e = sum; e >= 0; e--) {
        const struct node node = graph_node(graph, e);
        if (times[e] == 0)
            continue;
        if (node.op == OP_NEGATE) {
            times[node.operand[0]] -= times[e];
        } else if (node.op == OP_ADD || node.op == OP_SUBTRACT) {
            times[node.operand[0]] += times[e];
            times[node.operand[1]] += node.op == OP_ADD ? times[e] : -times[e];
        } else {
            /* Two terms that may be huge and equal meet first, before they can swamp the others. */
            const expr twin = inner_logarithm(graph, e);
            const bool paired = twin != NO_EXPR && times[twin] == -times[e];
            if (paired)
                times[twin] = 0;
            const expr term = expr_multiply(graph, expr_constant(graph, times[e]),
                                            paired ? expr_subtract(graph, e, twin) : e);
            part[node.varies] = expr_add(graph, part[node.varies], term);
        }
    }
    free(times);
    return expr_add(graph, part[0], part[1]);
}
