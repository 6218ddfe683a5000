/* A derivative in a shape is the same operation at the next order. That in the place is the density over the
 * tail, differentiated as often in the shapes. */
#include "expr/tail_derivatives.h"

#include "expr/stable_forms.h"

static expr at_order(struct graph *graph, struct node node, int order)
{
    return expr_node(graph, node.op, order, node.operand[0], node.operand[1], node.operand[2]);
}

static expr unary(struct graph *graph, enum op op, int order, expr a)
{
    return expr_node(graph, op, order, a, NO_EXPR, NO_EXPR);
}

/* Each of the next three is the logarithm of a density along the place, or its derivative of this order.
 * The gamma's is taken relative to its peak at x = shape, since its plain terms cancel when that is large. */
static expr gamma_log_density(struct graph *graph, expr shape, expr log_x, int order)
{
    const expr peak = unary(graph, OP_LOG_GAMMA_PEAK, order, shape),
               offset = expr_subtract(graph, log_x, expr_log(graph, shape));
    if (order == 1)
        return expr_add(graph, offset, peak);
    return expr_subtract(
        graph, peak,
        order == 0
            ? expr_multiply(graph, shape, expr_subtract(graph, expr_unary(graph, OP_EXPM1, offset), offset))
            : expr_divide(graph, expr_constant(graph, 1), shape));
}

static expr prentice_log_density(struct graph *graph, expr q, expr w, int order)
{
    expr fall = unary(graph, OP_EXP_REMAINDER, order, expr_multiply(graph, q, w));
    for (int i = 0; i < order + 2; i++)
        fall = expr_multiply(graph, fall, w);
    return expr_subtract(graph, unary(graph, OP_PRENTICE_HEIGHT, order, q), fall);
}

static expr beta_log_density(struct graph *graph, const expr operand[3], int order)
{
    const int by[] = {order % SECOND_SHAPE, order / SECOND_SHAPE};
    const expr shape[] = {operand[0], operand[2]};
    expr sum = unary(graph, OP_LOG_GAMMA, by[0] + by[1], expr_add(graph, shape[0], shape[1]));
    for (int i = 0; i < 2; i++) {
        if (by[1 - i] > 0)
            continue;
        const expr fall = expr_unary(graph, OP_LOG1PEXP, i ? operand[1] : expr_negate(graph, operand[1]));
        sum = expr_subtract(graph, sum, unary(graph, OP_LOG_GAMMA, by[i], shape[i]));
        if (by[i] < 2)
            sum = expr_subtract(graph, sum, by[i] ? fall : expr_multiply(graph, shape[i], fall));
    }
    return sum;
}

static expr log_ratio(struct graph *graph, struct node node, int order)
{
    const expr density = node.op == OP_LOG_BETA_LOWER ? beta_log_density(graph, node.operand, order)
                         : node.op == OP_LOG_PRENTICE_LOWER
                             ? prentice_log_density(graph, node.operand[0], node.operand[1], order)
                             : gamma_log_density(graph, node.operand[0], node.operand[1], order);
    return expr_subtract(graph, density, at_order(graph, node, order));
}

/* Up to the second order, which is all that the jet of a density needs. */
static expr by_place(struct graph *graph, struct node node)
{
    const int order = (int)node.value, one = order % SECOND_SHAPE ? 1 : SECOND_SHAPE;
    expr slope = expr_exp(graph, log_ratio(graph, node, 0));
    if (order > 0) {
        expr factor = log_ratio(graph, node, order);
        if (order > one) {
            const expr first = log_ratio(graph, node, one);
            factor =
                expr_add(graph, factor, expr_multiply(graph, first, log_ratio(graph, node, order - one)));
        }
        slope = expr_multiply(graph, slope, factor);
    }
    return node.op == OP_LOG_GAMMA_UPPER ? expr_negate(graph, slope) : slope;
}

expr tail_derivative(struct graph *graph, expr e, const expr by_operand[3])
{
    const struct node node = graph_node(graph, e);
    expr sum = expr_constant(graph, 0);
    for (int i = 0; i < 3; i++)
        if (!expr_is(graph, by_operand[i], 0)) {
            const expr partial = i == 1 ? by_place(graph, node)
                                        : at_order(graph, node, (int)node.value + (i ? SECOND_SHAPE : 1));
            sum = expr_add(graph, sum, expr_multiply(graph, partial, by_operand[i]));
        }
    return sum;
}
