/* A combined law's terms, from those of its parts. */
#include "law/combined/combined.h"

#include "expr/substitute.h"

#include <math.h>

/* A logarithm this far below another adds nothing to it, and its derivatives may have overflowed. */
#define NEGLIGIBLE 700.0

/* Of a unit that has not begun to age, or never fails. */
static const double unaged[TERMS] = {[LOG_DENSITY] = -INFINITY,
                                     [LOG_SURVIVAL] = 0,
                                     [LOG_CDF] = -INFINITY,
                                     [LOG_HAZARD] = -INFINITY,
                                     [LOG_CUMHAZ] = -INFINITY};

static expr log_logistic(struct graph *graph, expr log_odds)
{
    return expr_negate(graph, expr_unary(graph, OP_LOG1PEXP, expr_negate(graph, log_odds)));
}

/* ln(exp(a) + exp(b)). Where both are -inf the lead is NaN, which selects as a positive number does. */
static expr log_sum(struct graph *graph, expr a, expr b)
{
    if (expr_is(graph, b, -INFINITY))
        return a;
    const expr lead = expr_subtract(graph, a, b), lag = expr_negate(graph, lead),
               rest = expr_unary(graph, OP_LOG1PEXP, expr_select(graph, lead, lead, lag));
    return expr_select(graph, lead,
                       expr_select(graph, expr_plus(graph, lead, NEGLIGIBLE), b, expr_add(graph, b, rest)),
                       expr_select(graph, expr_plus(graph, lead, -NEGLIGIBLE), expr_add(graph, a, rest), a));
}

/* A term's logarithm plus that of a factor, which may be NaN where the term is 0. */
static expr log_product(struct graph *graph, expr term, expr factor)
{
    const expr zero = expr_constant(graph, -INFINITY);
    return term == zero
               ? zero
               : expr_select(graph, expr_plus(graph, factor, 1e300), zero, expr_add(graph, term, factor));
}

static expr log_complement(struct graph *graph, expr log_p)
{
    return expr_select(graph, expr_plus(graph, log_p, NEGLIGIBLE), expr_constant(graph, 0),
                       expr_unary(graph, OP_LOG1MEXP, log_p));
}

/* A part's share of the survivors. Where it has them all, the other's derivatives may have overflowed. */
static expr log_share(struct graph *graph, expr log_odds)
{
    return expr_select(graph, expr_plus(graph, log_odds, -NEGLIGIBLE), log_logistic(graph, log_odds),
                       expr_constant(graph, 0));
}

/* A part's terms at the whole's time, less a threshold unless that is NO_EXPR. */
static void terms_of_part(struct graph *graph, terms_of_law *terms, const struct law_part *part,
                          struct substitution leaves, expr threshold, expr term[TERMS])
{
    const bool has_onset = !graph->positive_time && !part->law->whole_line;
    const expr age = threshold == NO_EXPR ? leaves.time : expr_subtract(graph, leaves.time, threshold);
    if (has_onset) { /* a density that jumps there must have its value at the threshold itself */
        leaves.time = expr_plus(graph, age, 1e-300);
        leaves.axis = expr_unary(graph, OP_LOG, leaves.time);
    }
    leaves.coordinate += part->first;
    struct graph own;
    terms(part->law, &own, term);
    expr_substitute(graph, &own, &leaves, term, TERMS);
    graph_free(&own);
    for (size_t i = 0; has_onset && i < TERMS; i++) {
        const expr before = expr_constant(graph, unaged[i]);
        term[i] = i == LOG_DENSITY || i == LOG_HAZARD
                      ? expr_select(graph, age, before, term[i])
                      : expr_select(graph, expr_negate(graph, age), term[i], before);
    }
}

/* Each tail is taken from the other where that is the smaller, and so has the digits. */
static void mix(struct graph *graph, expr log_odds, const expr other[TERMS], expr term[TERMS])
{
    const expr weight[] = {log_logistic(graph, log_odds), log_logistic(graph, expr_negate(graph, log_odds))};
    expr sum[LOG_CDF + 1];
    for (size_t i = 0; i <= LOG_CDF; i++)
        sum[i] =
            log_sum(graph, expr_add(graph, weight[0], term[i]),
                    expr_is(graph, other[i], -INFINITY) ? other[i] : expr_add(graph, weight[1], other[i]));
    const expr surviving_odds =
                   expr_add(graph, log_odds, expr_subtract(graph, term[LOG_SURVIVAL], other[LOG_SURVIVAL])),
               early = expr_plus(graph, sum[LOG_CDF], M_LN2);
    term[LOG_HAZARD] =
        log_sum(graph, log_product(graph, term[LOG_HAZARD], log_share(graph, surviving_odds)),
                log_product(graph, other[LOG_HAZARD], log_share(graph, expr_negate(graph, surviving_odds))));
    term[LOG_DENSITY] = sum[LOG_DENSITY];
    term[LOG_SURVIVAL] = expr_select(graph, early, log_complement(graph, sum[LOG_CDF]), sum[LOG_SURVIVAL]);
    term[LOG_CDF] = expr_select(graph, early, sum[LOG_CDF], log_complement(graph, sum[LOG_SURVIVAL]));
    term[LOG_CUMHAZ] = expr_select(graph, expr_plus(graph, sum[LOG_CDF], 40), sum[LOG_CDF],
                                   expr_unary(graph, OP_LOG, expr_negate(graph, term[LOG_SURVIVAL])));
}

static void take_least(struct graph *graph, const expr other[TERMS], expr term[TERMS])
{
    term[LOG_SURVIVAL] = expr_add(graph, term[LOG_SURVIVAL], other[LOG_SURVIVAL]);
    term[LOG_CUMHAZ] = log_sum(graph, term[LOG_CUMHAZ], other[LOG_CUMHAZ]);
    term[LOG_HAZARD] = log_sum(graph, term[LOG_HAZARD], other[LOG_HAZARD]);
    term[LOG_DENSITY] = log_product(graph, term[LOG_HAZARD], term[LOG_SURVIVAL]);
    term[LOG_CDF] = expr_select(graph, expr_plus(graph, term[LOG_CUMHAZ], 40), term[LOG_CUMHAZ],
                                log_complement(graph, term[LOG_SURVIVAL]));
}

static void allow_absence(struct graph *graph, const expr *coordinate, size_t count, expr term[TERMS])
{
    expr presence = expr_constant(graph, -COORDINATE_ABSENT / 2);
    for (size_t i = 0; i < count; i++)
        presence = expr_add(graph, presence, coordinate[i]);
    for (size_t i = 0; i < TERMS; i++)
        term[i] = expr_select(graph, presence, expr_constant(graph, unaged[i]), term[i]);
}

void combine_terms(const struct law *law, terms_of_law *terms, struct graph *graph, expr term[TERMS])
{
    expr coordinate[MAX_PARAMETERS] = {0}, other[TERMS];
    for (size_t i = 0; i < law->parameters; i++) {
        const expr own = expr_leaf(graph, OP_COORDINATE, (double)i);
        coordinate[i] = law->reciprocals >> i & 1 ? expr_negate(graph, own) : own;
    }
    struct substitution leaves = {expr_leaf(graph, OP_TIME, 0), expr_leaf(graph, OP_AXIS, 0), coordinate};
    const expr stretch = law->time == NO_PARAMETER ? expr_constant(graph, 0) : coordinate[law->time];
    leaves.time = expr_multiply(graph, leaves.time, expr_exp(graph, expr_negate(graph, stretch)));
    leaves.axis = law->whole_line ? leaves.time : expr_subtract(graph, leaves.axis, stretch);
    const expr own = law_is_least(law) ? NO_EXPR : coordinate[law_own_parameter(law)];
    for (size_t i = 0; i < TERMS; i++)
        other[i] = expr_constant(graph, unaged[i]);
    for (const struct law_part *part = law->part; part < law->part + law->parts; part++) {
        expr *its = part == law->part ? term : other;
        terms_of_part(graph, terms, part, leaves, law->combiner == COMBINE_SHIFT ? own : NO_EXPR, its);
        if (law->combiner == COMBINE_CAUSES)
            allow_absence(graph, coordinate + part->first, part->law->parameters, its);
        if (law_is_least(law) && its == other)
            take_least(graph, other, term);
    }
    if (law->combiner == COMBINE_CURE || law->combiner == COMBINE_MIX)
        mix(graph, own, other, term);
    term[LOG_DENSITY] = expr_subtract(graph, term[LOG_DENSITY], stretch);
    term[LOG_HAZARD] = expr_subtract(graph, term[LOG_HAZARD], stretch);
}
