#include "expr/integral.h"

#include "expr/substitute.h"

expr expr_log_integral(struct graph *graph, expr g, enum tail tail, expr limit)
{
    if (!graph_node(graph, g).varies) { /* its program must still give a row */
        const expr dummy = expr_leaf(graph, OP_DUMMY, 0);
        g = expr_node(graph, OP_SELECT, 0, dummy, g, g);
    }
    return expr_node(graph, OP_LOG_INTEGRAL, tail, g, limit, NO_EXPR);
}

static expr average(struct graph *graph, struct node integral, expr weight)
{
    return graph_node(graph, weight).varies ? expr_node(graph, OP_AVERAGE, integral.value,
                                                        integral.operand[0], integral.operand[1], weight)
                                            : weight;
}

/* By Leibniz's rule. */
expr integral_derivative(struct graph *graph, expr e, const expr by_operand[3])
{
    const struct node node = graph_node(graph, e);
    const expr g = node.operand[0], limit = node.operand[1], weight = node.operand[2],
               whole = expr_node(graph, OP_LOG_INTEGRAL, node.value, g, limit, NO_EXPR);
    expr within = average(graph, node, by_operand[0]), at_limit = by_operand[1];
    if (node.op == OP_AVERAGE) {
        const expr moment = expr_add(graph, by_operand[2], expr_multiply(graph, weight, by_operand[0])),
                   product = expr_multiply(graph, e, within);
        within = expr_subtract(graph, average(graph, node, moment), product);
    }
    if (expr_is(graph, at_limit, 0))
        return within;
    if (node.op == OP_AVERAGE)
        at_limit =
            expr_multiply(graph, at_limit, expr_subtract(graph, expr_at_dummy(graph, weight, limit), e));
    at_limit = expr_multiply(graph, at_limit,
                             expr_exp(graph, expr_subtract(graph, expr_at_dummy(graph, g, limit), whole)));
    return (node.value == TAIL_LOWER ? expr_add : expr_subtract)(graph, within, at_limit);
}
