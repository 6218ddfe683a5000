#include "expr/stable_forms.h"

#include <math.h>
#include <stdlib.h>

/* Below this, ln(1 +- exp(x)) is +-exp(x) to every digit. */
#define FAR_TAIL (-40.0)

/* How far a rewriting looks into a product. Shared parts would otherwise be visited over and over. */
enum { DEEPEST = 10 };

static expr log_within(struct graph *graph, expr a, int depth);

static expr with_sign(struct graph *graph, expr e, int sign)
{
    return sign < 0 ? expr_negate(graph, e) : e;
}

/* ln(1 - exp(a)) where a is the logarithm of a tail whose other tail has a form of its own. */
static expr other_tail(struct graph *graph, expr a)
{
    const struct node node = graph_node(graph, a);
    if (node.op == OP_LOG1MEXP)
        return node.operand[0];
    if (node.op == OP_LOG_PNORM)
        return expr_unary(graph, OP_LOG_PNORM, expr_negate(graph, node.operand[0]));
    if ((node.op == OP_LOG_GAMMA_LOWER || node.op == OP_LOG_GAMMA_UPPER) && node.value == 0)
        return expr_node(graph, node.op == OP_LOG_GAMMA_LOWER ? OP_LOG_GAMMA_UPPER : OP_LOG_GAMMA_LOWER, 0,
                         node.operand[0], node.operand[1], NO_EXPR);
    if (node.op == OP_LOG_BETA_LOWER && node.value == 0)
        return expr_node(graph, node.op, 0, node.operand[2], expr_negate(graph, node.operand[1]),
                         node.operand[0]);
    if (node.op == OP_LOG_PRENTICE_LOWER && node.value == 0) {
        const expr q = expr_negate(graph, node.operand[0]);
        return expr_node(graph, node.op, 0, q, expr_negate(graph, node.operand[1]), NO_EXPR);
    }
    if (node.op == OP_NEGATE && graph_node(graph, node.operand[0]).op == OP_LOG1PEXP) {
        const expr inner = expr_negate(graph, graph_node(graph, node.operand[0]).operand[0]);
        return expr_negate(graph, expr_unary(graph, OP_LOG1PEXP, inner));
    }
    return NO_EXPR;
}

static expr times(struct graph *graph, double factor, expr e)
{
    return expr_multiply(graph, expr_constant(graph, factor), e);
}

/* ln(exp(e) * c / c) is e, as in (1 + erf(z)) / 2. */
static expr without_undone_factor(struct graph *graph, expr a)
{
    const struct node outer = graph_node(graph, a);
    if (outer.op != OP_SUBTRACT || graph_node(graph, outer.operand[1]).op != OP_CONSTANT)
        return a;
    const struct node inner = graph_node(graph, outer.operand[0]);
    for (int i = 0; i < 2 && inner.op == OP_ADD; i++)
        if (inner.operand[i] == outer.operand[1])
            return inner.operand[1 - i];
    return a;
}

expr expr_log1mexp(struct graph *graph, expr a)
{
    const expr other = other_tail(graph, without_undone_factor(graph, a));
    return other != NO_EXPR ? other : expr_unary(graph, OP_LOG1MEXP, a);
}

/* Whether the expression has a factor that can overflow or underflow at ordinary times. */
static bool is_exponential(const struct graph *graph, expr e, int depth)
{
    const struct node node = graph_node(graph, e);
    if (!node.varies || depth > DEEPEST)
        return false;
    if (node.op == OP_MULTIPLY || node.op == OP_DIVIDE)
        return is_exponential(graph, node.operand[0], depth + 1) ||
               is_exponential(graph, node.operand[1], depth + 1);
    return node.op == OP_EXP || node.op == OP_EXPM1 || node.op == OP_SINH || node.op == OP_COSH;
}

static expr log1p_within(struct graph *graph, expr a, int depth)
{
    const struct node node = graph_node(graph, a);
    if (node.op == OP_EXPM1)
        return node.operand[0];
    if (node.sign > 0 && node.varies && node.op != OP_SELECT)
        return expr_unary(graph, OP_LOG1PEXP, log_within(graph, a, depth + 1));
    if (node.op == OP_NEGATE && node.sign < 0 && is_exponential(graph, node.operand[0], 0))
        return expr_log1mexp(graph, log_within(graph, node.operand[0], depth + 1));
    return expr_unary(graph, OP_LOG1P, a);
}

expr expr_log1p(struct graph *graph, expr a)
{
    return log1p_within(graph, a, 0);
}

/* ln(a + b), for two terms that are never negative. */
static expr log_of_sum(struct graph *graph, expr a, expr b, int depth)
{
    const expr log_a = log_within(graph, a, depth + 1), log_b = log_within(graph, b, depth + 1);
    const expr lead = expr_collect(graph, expr_subtract(graph, log_a, log_b));
    const expr from_b = expr_add(graph, log_b, expr_unary(graph, OP_LOG1PEXP, lead));
    const expr from_a = expr_add(graph, log_a, expr_unary(graph, OP_LOG1PEXP, expr_negate(graph, lead)));
    return expr_select(graph, lead, from_b, from_a);
}

/* ln(a / b) for positive a and b, one of which is the other and more, as in t / (s + t); else NO_EXPR. */
static expr log_of_near_ratio(struct graph *graph, expr a, expr b, int depth)
{
    if (graph_node(graph, a).sign <= 0 || graph_node(graph, b).sign <= 0)
        return NO_EXPR;
    const expr excess = expr_collect(graph, expr_subtract(graph, a, b));
    const int sign = graph_node(graph, excess).sign;
    if (sign == 0)
        return NO_EXPR;
    const expr share = expr_divide(graph, with_sign(graph, excess, sign), sign > 0 ? b : a);
    return with_sign(graph, log1p_within(graph, share, depth + 1), sign);
}

/* The same, where b goes with either factor of a product. */
static expr log_of_quotient(struct graph *graph, expr a, expr b, int depth)
{
    const struct node above = graph_node(graph, a);
    const expr whole = log_of_near_ratio(graph, a, b, depth);
    for (int i = 0; i < 2 && whole == NO_EXPR && above.op == OP_MULTIPLY; i++) {
        const expr part = log_of_near_ratio(graph, above.operand[i], b, depth);
        if (part != NO_EXPR)
            return expr_add(graph, part, log_within(graph, above.operand[1 - i], depth + 1));
    }
    return whole;
}

/* ln(sign * product). One factor of known sign settles the sign of the other. */
static expr log_of_product(struct graph *graph, struct node product, int sign, int depth)
{
    const int known_a = graph_node(graph, product.operand[0]).sign,
              known_b = graph_node(graph, product.operand[1]).sign;
    if (!known_a && !known_b)
        return NO_EXPR;
    const expr near_one = product.op == OP_DIVIDE && sign > 0
                              ? log_of_quotient(graph, product.operand[0], product.operand[1], depth)
                              : NO_EXPR;
    if (near_one != NO_EXPR)
        return near_one;
    const int sign_a = known_a ? known_a : sign * known_b;
    const expr log_a = log_within(graph, with_sign(graph, product.operand[0], sign_a), depth + 1);
    const expr log_b = log_within(graph, with_sign(graph, product.operand[1], sign * sign_a), depth + 1);
    return product.op == OP_MULTIPLY ? expr_add(graph, log_a, log_b) : expr_subtract(graph, log_a, log_b);
}

/* The logarithm of sinh, tanh or erf. */
static expr log_of_odd(struct graph *graph, enum op op, expr a, int depth)
{
    if (op == OP_ERF) {
        const expr log_square = times(graph, 2, log_within(graph, a, depth + 1));
        return expr_node(graph, OP_LOG_GAMMA_LOWER, 0, expr_constant(graph, 0.5), log_square, NO_EXPR);
    }
    const expr log_sinh =
        expr_plus(graph, expr_add(graph, a, expr_log1mexp(graph, times(graph, -2, a))), -M_LN2);
    return op == OP_SINH ? log_sinh
                         : expr_negate(graph, expr_unary(graph, OP_LOG1PEXP,
                                                         expr_negate(graph, expr_add(graph, a, log_sinh))));
}

/* Near 0, where it is 1 + 2 sinh(a / 2)^2, the digits can be kept only if the sign of a is known. */
static expr log_of_cosh(struct graph *graph, expr a, int depth)
{
    const int sign = graph_node(graph, a).sign;
    if (sign == 0)
        return expr_plus(graph, expr_add(graph, a, expr_unary(graph, OP_LOG1PEXP, times(graph, -2, a))),
                         -M_LN2);
    const expr log_sinh = log_of_odd(graph, OP_SINH, times(graph, 0.5 * sign, a), depth);
    return expr_unary(graph, OP_LOG1PEXP, expr_plus(graph, times(graph, 2, log_sinh), M_LN2));
}

/* ln(sign * node) by the node's structure, or NO_EXPR. */
static expr log_by_structure(struct graph *graph, struct node node, int sign, int depth)
{
    const expr a = node.operand[0], b = node.operand[1];
    if (node.op == OP_MULTIPLY || node.op == OP_DIVIDE)
        return log_of_product(graph, node, sign, depth);
    if (node.op == OP_EXPM1 && sign < 0)
        return expr_log1mexp(graph, a);
    if (node.op == OP_EXPM1)
        return expr_add(graph, a, expr_log1mexp(graph, expr_negate(graph, a)));
    if (node.op == OP_EXP && sign > 0)
        return a;
    if (node.op == OP_SINH || node.op == OP_TANH || node.op == OP_ERF)
        return log_of_odd(graph, node.op, with_sign(graph, a, sign), depth);
    if (node.op == OP_COSH && sign > 0)
        return log_of_cosh(graph, a, depth);
    if (node.op == OP_TIME && sign > 0 && graph->positive_time)
        return expr_leaf(graph, OP_AXIS, 0);
    if (node.op != OP_ADD && node.op != OP_SUBTRACT)
        return NO_EXPR;
    const expr first = with_sign(graph, a, sign),
               second = with_sign(graph, b, node.op == OP_ADD ? sign : -sign);
    if (expr_is(graph, first, 1) || expr_is(graph, second, 1))
        return log1p_within(graph, expr_is(graph, first, 1) ? second : first, depth);
    if (node.sign == sign && (is_exponential(graph, a, 0) || is_exponential(graph, b, 0)))
        return log_of_sum(graph, first, second, depth);
    return NO_EXPR;
}

static expr log_within(struct graph *graph, expr a, int depth)
{
    const struct node node = graph_node(graph, a);
    expr found = NO_EXPR;
    if (depth <= DEEPEST)
        found = node.op == OP_NEGATE ? log_by_structure(graph, graph_node(graph, node.operand[0]), -1, depth)
                                     : log_by_structure(graph, node, 1, depth);
    return found != NO_EXPR ? found : expr_unary(graph, OP_LOG, a);
}

expr expr_log(struct graph *graph, expr a)
{
    return log_within(graph, a, 0);
}

expr expr_power(struct graph *graph, expr base, expr exponent)
{
    const struct node power = graph_node(graph, exponent), root = graph_node(graph, base);
    if (power.op == OP_CONSTANT && root.op == OP_CONSTANT)
        return expr_constant(graph, pow(root.value, power.value));
    if (expr_is(graph, exponent, 1))
        return base;
    const bool whole =
        power.op == OP_CONSTANT && power.value == floor(power.value) && fabs(power.value) <= 64;
    if (!whole || root.sign > 0)
        return expr_exp(graph, expr_multiply(graph, exponent, expr_log(graph, base)));
    expr product = expr_constant(graph, 1);
    for (int bits = abs((int)power.value); bits > 0; bits /= 2) {
        if (bits % 2)
            product = expr_multiply(graph, product, base);
        base = expr_multiply(graph, base, base);
    }
    return power.value < 0 ? expr_divide(graph, expr_constant(graph, 1), product) : product;
}

/* 1 - e in a better form, or NO_EXPR. */
static expr one_minus(struct graph *graph, expr e)
{
    const struct node node = graph_node(graph, e);
    if (node.op == OP_ERF)
        return times(
            graph, 2,
            expr_exp(graph, expr_unary(graph, OP_LOG_PNORM, times(graph, -M_SQRT2, node.operand[0]))));
    if (node.op == OP_TANH)
        return times(graph, 2,
                     expr_exp(graph, expr_negate(graph, expr_unary(graph, OP_LOG1PEXP,
                                                                   times(graph, 2, node.operand[0])))));
    if (node.op == OP_NEGATE) {
        const struct node inner = graph_node(graph, node.operand[0]);
        if (inner.op == OP_ERF || inner.op == OP_TANH)
            return one_minus(graph, expr_unary(graph, inner.op, expr_negate(graph, inner.operand[0])));
        return inner.op == OP_EXPM1 ? expr_exp(graph, inner.operand[0]) : NO_EXPR;
    }
    if (node.op == OP_SUBTRACT && expr_is(graph, node.operand[0], 1))
        return node.operand[1];
    if (node.op == OP_DIVIDE) {
        const struct node below = graph_node(graph, node.operand[1]);
        for (int i = 0; i < 2 && below.op == OP_ADD; i++)
            if (below.operand[i] == node.operand[0])
                return expr_divide(graph, below.operand[1 - i], node.operand[1]);
    }
    if (node.sign > 0 && (node.op == OP_EXP || is_exponential(graph, e, 0)))
        return expr_negate(graph, expr_unary(graph, OP_EXPM1, expr_log(graph, e)));
    return NO_EXPR;
}

expr expr_careful_add(struct graph *graph, expr a, expr b)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        if (!expr_is(graph, a, sign) && !expr_is(graph, b, sign))
            continue;
        const expr better = one_minus(graph, with_sign(graph, expr_is(graph, a, sign) ? b : a, -sign));
        if (better != NO_EXPR)
            return with_sign(graph, better, sign);
    }
    return expr_add(graph, a, b);
}

/* For a node that is ln(p) with p tiny far out, another expression that it then equals; or NO_EXPR. */
static expr asymptote(struct graph *graph, struct node node)
{
    if (!node.varies || (node.op != OP_LOG && node.op != OP_LOG1MEXP))
        return NO_EXPR;
    const expr negated = expr_negate(graph, node.operand[0]);
    if (node.op == OP_LOG)
        return other_tail(graph, negated);
    const expr log_size = expr_log(graph, negated);
    const struct node size = graph_node(graph, log_size);
    return size.op == OP_LOG && size.operand[0] == negated ? NO_EXPR : log_size;
}

struct guarded {
    expr *of; /* for each node, its guarded form plus one; 0 until known */
    size_t count, capacity;
};

static expr guard(struct graph *graph, struct guarded *done, expr e)
{
    if (e == NO_EXPR)
        return e;
    done->of = memory_grow(done->of, &done->capacity, (size_t)e + 1, sizeof *done->of);
    while (done->count <= (size_t)e)
        done->of[done->count++] = 0;
    if (done->of[e])
        return done->of[e] - 1;
    const struct node node = graph_node(graph, e);
    expr operand[3];
    for (int i = 0; i < 3; i++)
        operand[i] = guard(graph, done, node.operand[i]);
    expr result = expr_node(graph, node.op, node.value, operand[0], operand[1], operand[2]);
    done->of[e] = result + 1;
    const expr far = guard(graph, done, asymptote(graph, node));
    if (far != NO_EXPR) {
        if (node.op == OP_LOG1MEXP) /* exp(far) may overflow, and its derivatives with it */
            result = expr_select(graph, expr_subtract(graph, expr_constant(graph, 7), far),
                                 expr_constant(graph, 0), result);
        result = expr_select(graph, expr_subtract(graph, far, expr_constant(graph, FAR_TAIL)), far, result);
    }
    done->of[e] = result + 1;
    return result;
}

expr expr_guard_tails(struct graph *graph, expr e)
{
    struct guarded done = {0};
    const expr result = guard(graph, &done, e);
    free(done.of);
    return result;
}
