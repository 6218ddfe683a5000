/* Each rule divides last and squares nothing, so a derivative overflows only where it is itself huge. */
#include "expr/derivative.h"

#include "expr/integral.h"
#include "expr/stable_forms.h"
#include "expr/tail_derivatives.h"
#include "num/jet.h"

#include <math.h>
#include <stdlib.h>

static expr normal_log_density(struct graph *graph, expr z)
{
    const expr half_square = expr_multiply(graph, expr_constant(graph, 0.5), expr_multiply(graph, z, z));
    return expr_subtract(graph, expr_constant(graph, -log(2 * M_PI) / 2), half_square);
}

/* The derivative of a function of one operand, whose own derivative is `da`. */
static expr chain_rule(struct graph *graph, expr e, expr da)
{
    const struct node node = graph_node(graph, e);
    const expr a = node.operand[0], one = expr_constant(graph, 1);
    switch (node.op) {
    case OP_NEGATE:
        return expr_negate(graph, da);
    case OP_EXP:
        return expr_multiply(graph, e, da);
    case OP_LOG:
        return expr_divide(graph, da, a);
    case OP_EXPM1:
        return expr_multiply(graph, expr_exp(graph, a), da);
    case OP_LOG1P:
        return expr_divide(graph, da, expr_add(graph, one, a));
    case OP_LOG1MEXP:
        return expr_divide(graph, expr_multiply(graph, expr_exp(graph, a), da),
                           expr_unary(graph, OP_EXPM1, a));
    case OP_LOG1PEXP:
        return expr_multiply(
            graph, expr_exp(graph, expr_negate(graph, expr_unary(graph, OP_LOG1PEXP, expr_negate(graph, a)))),
            da);
    case OP_SIN:
        return expr_multiply(graph, expr_unary(graph, OP_COS, a), da);
    case OP_COS:
        return expr_negate(graph, expr_multiply(graph, expr_unary(graph, OP_SIN, a), da));
    case OP_ATAN:
        return expr_divide(graph, da, expr_add(graph, one, expr_multiply(graph, a, a)));
    case OP_ASIN: {
        const expr rest = expr_careful_add(graph, one, expr_negate(graph, a)),
                   product = expr_multiply(graph, rest, expr_add(graph, one, a));
        return expr_multiply(graph, expr_power(graph, product, expr_constant(graph, -0.5)), da);
    }
    case OP_SINH:
    case OP_COSH:
        return expr_multiply(graph, expr_unary(graph, node.op == OP_SINH ? OP_COSH : OP_SINH, a), da);
    case OP_TANH:
        return expr_multiply(graph,
                             expr_power(graph, expr_unary(graph, OP_COSH, a), expr_constant(graph, -2)), da);
    case OP_ASINH:
        return expr_divide(graph, da, expr_unary(graph, OP_COSH, e));
    case OP_ERF: {
        const expr fall = expr_multiply(graph, a, a);
        return expr_multiply(
            graph, expr_exp(graph, expr_subtract(graph, expr_constant(graph, log(M_2_SQRTPI)), fall)), da);
    }
    case OP_LOG_PNORM:
        return expr_multiply(graph, expr_exp(graph, expr_subtract(graph, normal_log_density(graph, a), e)),
                             da);
    case OP_QNORM_LOG:
        return expr_multiply(graph, expr_exp(graph, expr_subtract(graph, a, normal_log_density(graph, e))),
                             da);
    default:
        return expr_multiply(graph, expr_node(graph, node.op, node.value + 1, a, NO_EXPR, NO_EXPR), da);
    }
}

static expr derivative_of(struct graph *graph, expr e, expr variable, const expr *known)
{
    const struct node node = graph_node(graph, e);
    const expr zero = expr_constant(graph, 0), a = node.operand[0], b = node.operand[1];
    if (e == variable)
        return expr_constant(graph, 1);
    if (a == NO_EXPR)
        return node.op == OP_TIME && graph_node(graph, variable).op == OP_AXIS ? e : zero;
    const expr da = known[a], db = b == NO_EXPR ? zero : known[b],
               dc = node.operand[2] == NO_EXPR ? zero : known[node.operand[2]];
    if (node.op == OP_SELECT)
        return expr_select(graph, a, db, dc);
    if (da == zero && db == zero && dc == zero)
        return zero;
    switch (node.op) {
    case OP_ADD:
        return expr_add(graph, da, db);
    case OP_SUBTRACT:
        return expr_subtract(graph, da, db);
    case OP_MULTIPLY: {
        const expr first = expr_multiply(graph, da, b);
        return expr_add(graph, first, expr_multiply(graph, a, db));
    }
    case OP_DIVIDE:
        return expr_divide(graph, expr_subtract(graph, da, expr_multiply(graph, e, db)), b);
    case OP_LOG_GAMMA_LOWER:
    case OP_LOG_GAMMA_UPPER:
    case OP_LOG_BETA_LOWER:
    case OP_LOG_PRENTICE_LOWER:
        return tail_derivative(graph, e, (const expr[]){da, db, dc});
    case OP_LOG_INTEGRAL:
    case OP_AVERAGE:
        return integral_derivative(graph, e, (const expr[]){da, db, dc});
    default:
        return chain_rule(graph, e, da);
    }
}

void expr_differentiate(struct graph *graph, expr *expression, size_t count, expr variable)
{
    const size_t size = graph_size(graph);
    bool *needed = graph_needed(graph, expression, count);
    expr *known = memory_zeroed(size, sizeof *known);

    for (size_t e = 0; e < size; e++)
        if (needed[e])
            known[e] = derivative_of(graph, (expr)e, variable, known);
    for (size_t i = 0; i < count; i++)
        expression[i] = known[expression[i]];
    free(needed);
    free(known);
}

void expr_jet(struct graph *graph, expr e, const expr *variable, size_t variables, expr *part)
{
    part[0] = e;
    for (size_t i = 0; i < variables; i++) {
        part[1 + i] = e;
        expr_differentiate(graph, &part[1 + i], 1, variable[i]);
        expr *row = &part[jet_second_index(variables, i, 0)];
        memcpy(row, &part[1], (i + 1) * sizeof *row);
        expr_differentiate(graph, row, i + 1, variable[i]);
    }
}
