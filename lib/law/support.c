#include "law/support.h"

#include "expr/stable_forms.h"
#include "expr/substitute.h"
#include "law/family.h"
#include "law/scope.h"
#include "num/logspace.h"

static struct support_end end_of(const struct law *law, enum end end)
{
    return law->family->support ? law->family->support[end]
                                : (struct support_end){end == END_LATE   ? INFINITY
                                                       : law->whole_line ? -INFINITY
                                                                         : 0,
                                                       .parameter = NO_PARAMETER};
}

/* Otherwise the axis itself ends there. */
static bool is_on_axis(const struct law *law, enum end end)
{
    const struct support_end own = end_of(law, end);
    return own.parameter != NO_PARAMETER || isfinite(law_axis(law, own.time));
}

static expr end_on_axis(struct scope *scope, enum end end)
{
    const struct support_end own = end_of(scope->law, end);
    return own.parameter != NO_PARAMETER ? scope->variable[own.parameter]
                                         : expr_constant(&scope->graph, law_axis(scope->law, own.time));
}

expr support_end(struct scope *scope, enum end end)
{
    const struct support_end own = end_of(scope->law, end);
    return own.parameter != NO_PARAMETER ? scope->meaning[own.parameter]
           : isfinite(own.time)          ? expr_constant(&scope->graph, own.time)
                                         : NO_EXPR;
}

/* A parameter is compared on the axis, where a search puts it exactly on a failure. */
static bool is_compared_in_logs(const struct law *law, enum end end)
{
    return !law->whole_line && end_of(law, end).parameter != NO_PARAMETER;
}

/* Negative within the support. */
static expr excess(struct scope *scope, enum end end)
{
    const bool in_logs = is_compared_in_logs(scope->law, end);
    const expr own = in_logs ? end_on_axis(scope, end) : support_end(scope, end),
               place = in_logs ? scope->axis : scope->time;
    return end == END_LATE ? expr_subtract(&scope->graph, place, own)
                           : expr_subtract(&scope->graph, own, place);
}

expr support_log_gap(struct scope *scope, enum end end)
{
    struct graph *graph = &scope->graph;
    if (!is_on_axis(scope->law, end))
        return scope->axis;
    if (!is_compared_in_logs(scope->law, end))
        return expr_unary(graph, OP_LOG, expr_negate(graph, excess(scope, end)));
    const expr later = end == END_LATE ? end_on_axis(scope, end) : scope->axis;
    return expr_add(graph, later, expr_unary(graph, OP_LOG1MEXP, excess(scope, end)));
}

expr support_total(struct scope *scope)
{
    struct graph *graph = &scope->graph;
    const struct span text = span_of(scope->law->family->law);
    const expr one = expr_constant(graph, 1);
    expr total = NO_EXPR, cdf = scope_parse_law(scope);
    cdf = span_starts(text, "cumhaz:") ? expr_exp(graph, expr_negate(graph, cdf)) : cdf;
    cdf = span_starts(text, "cdf:") ? cdf : expr_subtract(graph, one, cdf);
    expr unstretched[MAX_PARAMETERS]; /* the ends are those of a unit whose time is the clock's */
    for (size_t i = 0; i < scope->law->parameters; i++)
        unstretched[i] = i == scope->law->time ? expr_constant(graph, 0) : scope->variable[i];
    for (enum end end = END_EARLY; end < ENDS; end++) {
        if (!is_on_axis(scope->law, end))
            continue;
        expr lost = end == END_EARLY ? cdf : expr_subtract(graph, one, cdf);
        const struct substitution leaves = {support_end(scope, end), end_on_axis(scope, end), unstretched};
        expr_substitute(graph, graph, &leaves, &lost, 1);
        /* A formula may be only a limit there, and so NaN. */
        lost = expr_select(graph, expr_negate(graph, expr_multiply(graph, lost, lost)), lost,
                           expr_constant(graph, 0));
        total = expr_subtract(graph, total == NO_EXPR ? one : total, lost);
    }
    return total;
}

void support_confine(struct scope *scope, expr term[TERMS])
{
    static const double beyond[ENDS][TERMS] = {{-INFINITY, 0, -INFINITY, -INFINITY, -INFINITY},
                                               {-INFINITY, -INFINITY, 0, INFINITY, INFINITY}};
    struct graph *graph = &scope->graph;
    for (enum end end = END_EARLY; end < ENDS; end++)
        for (size_t i = 0; i < TERMS && is_on_axis(scope->law, end); i++) {
            const expr outside = expr_constant(graph, beyond[end][i]), test = excess(scope, end);
            /* A density that jumps has its value at the end itself. */
            term[i] = i == LOG_DENSITY || (i == LOG_HAZARD && end == END_EARLY)
                          ? expr_select(graph, expr_negate(graph, test), outside, term[i])
                          : expr_select(graph, test, term[i], outside);
        }
}

static void take_end(struct bounds *bounds, const struct bounds *other, enum end end, bool is_later)
{
    if (other->time[end] == bounds->time[end]) {
        bounds->is_gradual[end] |= other->is_gradual[end];
    } else if ((other->time[end] > bounds->time[end]) == is_later) {
        bounds->time[end] = other->time[end];
        bounds->is_gradual[end] = other->is_gradual[end];
    }
}

struct bounds law_bounds(const struct law *law)
{
    struct bounds bounds = {{-INFINITY, INFINITY}, .last_survival = INFINITY};
    for (enum end end = END_EARLY; end < ENDS; end++)
        if (is_on_axis(law, end) && end_of(law, end).parameter == NO_PARAMETER) {
            bounds.time[end] = end_of(law, end).time;
            bounds.is_gradual[end] = end_of(law, end).is_gradual;
        }
    bounds.last_survival = bounds.time[END_LATE];
    for (size_t p = 0; p < law->parts && law->combiner != COMBINE_SHIFT; p++) {
        const struct bounds own = law_bounds(law->part[p].law);
        const bool is_least = law_is_least(law);
        bounds = p == 0 ? own : bounds;
        take_end(&bounds, &own, END_EARLY, false);
        take_end(&bounds, &own, END_LATE, !is_least);
        bounds.last_survival = law->combiner == COMBINE_CURE
                                   ? INFINITY
                                   : (is_least ? smaller : larger)(bounds.last_survival, own.last_survival);
    }
    return bounds;
}

bool law_has_set_end(const struct law *law)
{
    bool has = false;
    for (enum end end = END_EARLY; end < ENDS; end++)
        has = has || (isfinite(end_of(law, end).time) && end_of(law, end).time != 0);
    for (size_t p = 0; p < law->parts; p++)
        has = has || law_has_set_end(law->part[p].law);
    return has;
}

double member_end(const struct member *member, enum end end)
{
    const struct law *law = member->law;
    const struct support_end own = end_of(law, end);
    const double place = own.parameter != NO_PARAMETER ? member->coordinate[own.parameter]
                                                       : law_axis(law, own.time),
                 stretch = law->time == NO_PARAMETER ? 0 : member->coordinate[law->time];
    return law->whole_line ? place * exp(stretch) : place + stretch;
}

bool law_has_last_time(const struct law *law)
{
    size_t ending = 0;
    for (size_t p = 0; p < law->parts; p++)
        ending += law_has_last_time(law->part[p].law);
    if (law->parts == 0)
        return is_on_axis(law, END_LATE);
    return law_is_least(law) ? ending > 0 : law->combiner != COMBINE_CURE && ending == law->parts;
}

void law_order_ends(const struct law *law, double *coordinate)
{
    for (enum end end = END_EARLY; end < ENDS; end++) {
        const struct support_end own = end_of(law, end), other = end_of(law, ENDS - 1 - end);
        const double from =
            other.parameter != NO_PARAMETER ? coordinate[other.parameter] : law_axis(law, other.time);
        if (own.parameter != NO_PARAMETER && isfinite(from))
            coordinate[own.parameter] =
                from + (end == END_LATE ? 1 : -1) * (0.5 + fabs(coordinate[own.parameter]));
    }
}
