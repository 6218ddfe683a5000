/* The terms of a law that is given by its density or its hazard. The integrals run over a dummy u, which maps
 * the whole line onto the support so that a power of the distance from an end is an exponential in u. */
#include "law/scope.h"

#include "expr/derivative.h"
#include "expr/integral.h"
#include "expr/stable_forms.h"
#include "law/family.h"

#include <float.h>

/* Where the upper tail is more than this, its logarithm gets its digits from the lower. */
#define EARLY 0.98

/* Beyond this cumulative hazard, the slope of -ln f gives the hazard more digits than the integral can. */
#define LATE 1e8

enum { DEEPEST_SUM = 4 };

struct change_of_variable {
    struct scope *scope;
    expr time, log_slope;      /* in the dummy */
    expr end[ENDS], gap[ENDS]; /* NO_EXPR where the end is infinite */
    expr limit;                /* the dummy at the law's own time */
};

static void map_onto_interval(struct change_of_variable *change, expr u)
{
    struct graph *graph = &change->scope->graph;
    expr width = expr_subtract(graph, change->end[END_LATE], change->end[END_EARLY]);
    change->log_slope = expr_log(graph, width);
    width = graph_node(graph, width).sign > 0 ? width : expr_exp(graph, change->log_slope);
    for (enum end end = END_EARLY; end < ENDS; end++) {
        const expr log_share =
            expr_negate(graph, expr_unary(graph, OP_LOG1PEXP, end == END_LATE ? u : expr_negate(graph, u)));
        change->gap[end] = expr_multiply(graph, width, expr_exp(graph, log_share));
        change->log_slope = expr_add(graph, change->log_slope, log_share);
    }
    change->time = expr_add(graph, change->end[END_EARLY], change->gap[END_EARLY]);
    const expr log_gap = support_log_gap(change->scope, END_EARLY);
    change->limit = expr_subtract(graph, log_gap, support_log_gap(change->scope, END_LATE));
}

static struct change_of_variable change_for(struct scope *scope)
{
    struct graph *graph = &scope->graph;
    struct change_of_variable change = {scope, .gap = {NO_EXPR, NO_EXPR}};
    for (enum end end = END_EARLY; end < ENDS; end++)
        change.end[end] = support_end(scope, end);
    const expr u = expr_leaf(graph, OP_DUMMY, 0);
    if (change.end[END_EARLY] != NO_EXPR && change.end[END_LATE] != NO_EXPR) {
        map_onto_interval(&change, u);
    } else if (change.end[END_EARLY] != NO_EXPR) {
        change.gap[END_EARLY] = expr_exp(graph, change.log_slope = u);
        change.time = expr_add(graph, change.end[END_EARLY], change.gap[END_EARLY]);
        change.limit = support_log_gap(scope, END_EARLY);
    } else if (change.end[END_LATE] != NO_EXPR) {
        change.gap[END_LATE] = expr_exp(graph, change.log_slope = expr_negate(graph, u));
        change.time = expr_subtract(graph, change.end[END_LATE], change.gap[END_LATE]);
        change.limit = expr_negate(graph, support_log_gap(scope, END_LATE));
    } else {
        change.time = expr_unary(graph, OP_SINH, u);
        change.log_slope = expr_log(graph, expr_unary(graph, OP_COSH, u));
        change.limit = expr_unary(graph, OP_ASINH, scope->time);
    }
    return change;
}

static expr resolve(void *context, struct span name, struct error *error)
{
    const struct change_of_variable *change = context;
    return span_is(name, "t") ? change->time : scope_resolve(change->scope, name, error);
}

/* The time over an end that is not 0. */
static expr ratio_to_end(const struct change_of_variable *change, enum end end)
{
    struct graph *graph = &change->scope->graph;
    const expr early = change->end[END_EARLY];
    if (end == END_LATE && early != NO_EXPR && expr_is(graph, early, 0))
        return expr_exp(graph,
                        expr_negate(graph, expr_unary(graph, OP_LOG1PEXP,
                                                      expr_negate(graph, expr_leaf(graph, OP_DUMMY, 0)))));
    const expr share = expr_divide(graph, change->gap[end], change->end[end]);
    return expr_plus(graph, end == END_LATE ? expr_negate(graph, share) : share, 1);
}

static bool is_difference(struct graph *graph, expr a, expr b, expr minuend, expr subtrahend)
{
    const expr negated = expr_negate(graph, subtrahend);
    return (a == minuend && b == negated) || (b == minuend && a == negated);
}

/* The dummy comes nearer to an end than a time can, so t - end, t / end - 1 and end^2 - t^2 are written in
 * the gap. */
static expr exact_form(void *context, enum op op, expr a, expr b)
{
    const struct change_of_variable *change = context;
    struct graph *graph = &change->scope->graph;
    const expr one = expr_constant(graph, 1), two = expr_constant(graph, 2), late = change->end[END_LATE];
    if (op == OP_ADD && late != NO_EXPR && change->end[END_EARLY] == expr_negate(graph, late)) {
        const expr square = expr_power(graph, change->time, two);
        if (is_difference(graph, a, b, expr_power(graph, late, two), square))
            return expr_multiply(graph, change->gap[END_EARLY], change->gap[END_LATE]);
    }
    for (enum end end = END_EARLY; end < ENDS; end++) {
        const expr own = change->end[end];
        if (own == NO_EXPR || expr_is(graph, own, 0))
            continue;
        const expr ratio = ratio_to_end(change, end),
                   past = end == END_LATE ? expr_negate(graph, change->gap[end]) : change->gap[end];
        if (op == OP_DIVIDE && b == own && (a == change->time || a == expr_negate(graph, change->time)))
            return a == change->time ? ratio : expr_negate(graph, ratio);
        const expr pair[][3] = {{change->time, own, past}, {ratio, one, expr_divide(graph, past, own)}};
        for (size_t i = 0; i < COUNT_OF(pair) && op == OP_ADD; i++) {
            if (is_difference(graph, a, b, pair[i][0], pair[i][1]))
                return pair[i][2];
            if (is_difference(graph, a, b, pair[i][1], pair[i][0]))
                return expr_negate(graph, pair[i][2]);
        }
    }
    return NO_EXPR;
}

/* Positive terms are integrated apart, since a narrow one could hide beneath a broad one. */
static expr log_integral(const struct change_of_variable *change, expr integrand, enum tail tail, expr limit,
                         int depth)
{
    struct graph *graph = &change->scope->graph;
    const struct node node = graph_node(graph, integrand);
    if (node.op == OP_ADD && node.sign > 0 && node.varies && depth < DEEPEST_SUM) {
        const expr first = expr_exp(graph, log_integral(change, node.operand[0], tail, limit, depth + 1)),
                   second = expr_exp(graph, log_integral(change, node.operand[1], tail, limit, depth + 1));
        return expr_log(graph, expr_add(graph, first, second));
    }
    const expr g = expr_collect(graph, expr_add(graph, expr_log(graph, integrand), change->log_slope));
    return expr_log_integral(graph, g, tail, limit);
}

static expr log_whole_integral(const struct change_of_variable *change, expr integrand)
{
    return log_integral(change, integrand, TAIL_LOWER, expr_constant(&change->scope->graph, INFINITY), 0);
}

static void terms_of_density(const struct change_of_variable *change, expr integrand, expr term[TERMS])
{
    const struct law *law = change->scope->law;
    struct graph *graph = &change->scope->graph;
    const expr axis = change->scope->variable[law->parameters],
               upper = log_integral(change, integrand, TAIL_UPPER, change->limit, 0),
               is_early = expr_subtract(graph, expr_constant(graph, log(EARLY)), upper),
               limit = expr_select(graph, is_early, change->limit, expr_constant(graph, -INFINITY)),
               lower = log_integral(change, integrand, TAIL_LOWER, limit, 0);
    expr slope = expr_negate(graph, expr_guard_tails(graph, expr_collect(graph, term[LOG_DENSITY])));
    expr_differentiate(graph, &slope, 1, axis);
    const expr is_late = expr_plus(graph, upper, LATE), log_slope = expr_log(graph, slope),
               late_hazard = law->whole_line ? log_slope : expr_subtract(graph, log_slope, axis),
               late_survival = expr_select(graph, expr_plus(graph, upper, DBL_MAX), upper,
                                           expr_subtract(graph, term[LOG_DENSITY], late_hazard));
    term[LOG_SURVIVAL] = expr_select(graph, is_early, expr_log1mexp(graph, lower),
                                     expr_select(graph, is_late, late_survival, upper));
    term[LOG_CDF] =
        expr_select(graph, is_early, lower,
                    expr_select(graph, is_late, expr_constant(graph, 0), expr_log1mexp(graph, upper)));
    term[LOG_CUMHAZ] = expr_select(graph, expr_select(graph, is_early, expr_plus(graph, lower, 40), is_early),
                                   lower, expr_unary(graph, OP_LOG, expr_negate(graph, term[LOG_SURVIVAL])));
    term[LOG_HAZARD] =
        expr_select(graph, is_late, late_hazard, expr_subtract(graph, term[LOG_DENSITY], term[LOG_SURVIVAL]));
}

static void terms_of_hazard(const struct change_of_variable *change, expr integrand, expr term[TERMS])
{
    struct graph *graph = &change->scope->graph;
    term[LOG_CUMHAZ] = log_integral(change, integrand, TAIL_LOWER, change->limit, 0);
    term[LOG_SURVIVAL] = expr_negate(graph, expr_exp(graph, term[LOG_CUMHAZ]));
    term[LOG_CDF] = expr_log1mexp(graph, term[LOG_SURVIVAL]);
    term[LOG_DENSITY] = expr_add(graph, term[LOG_HAZARD], term[LOG_SURVIVAL]);
    if (change->end[END_EARLY] != NO_EXPR) /* at the start itself the limit is -inf, and has no derivatives */
        term[LOG_DENSITY] =
            expr_select(graph, expr_plus(graph, change->limit, 1e300), term[LOG_HAZARD], term[LOG_DENSITY]);
}

bool integrate_terms(struct scope *scope, expr term[TERMS], expr *total, bool *surely_rises)
{
    struct graph *graph = &scope->graph;
    const struct law *law = scope->law;
    const struct span text = span_of(law->family->law);
    const expr given = scope_parse_law(scope);
    if (given == NO_EXPR)
        return false;
    struct change_of_variable change = change_for(scope);
    const expr integrand = expr_parse(graph, text, strcspn(text.text, ":") + 1,
                                      &(struct vocabulary){resolve, &change, DIALECT_FAMILY, exact_form},
                                      scope->error),
               stretch = law->time == NO_PARAMETER ? expr_constant(graph, 0) : scope->variable[law->time];
    const bool is_density = span_starts(text, "pdf:");
    term[is_density ? LOG_DENSITY : LOG_HAZARD] = expr_subtract(graph, expr_log(graph, given), stretch);
    (is_density ? terms_of_density : terms_of_hazard)(&change, integrand, term);
    *surely_rises = graph_node(graph, integrand).sign > 0;
    if (is_density || change.end[END_LATE] != NO_EXPR) {
        *total = expr_guard_tails(graph, expr_exp(graph, log_whole_integral(&change, integrand)));
        *total =
            is_density ? *total : expr_negate(graph, expr_unary(graph, OP_EXPM1, expr_negate(graph, *total)));
    }
    return true;
}
