#include "law/compile.h"

#include "expr/derivative.h"
#include "expr/stable_forms.h"
#include "law/combined/combined.h"
#include "law/family.h"
#include "law/scope.h"

#include <stdlib.h>

static bool read_definitions(struct scope *scope, const char *where)
{
    for (struct span rest = where ? span_of(where) : (struct span){0}; rest.text;) {
        struct span formula = span_cut(&rest, ';');
        const struct span name = span_trim(span_cut(&formula, '='));
        const expr meaning = scope_parse(scope, formula, 0);
        if (meaning == NO_EXPR)
            return false;
        scope_define(scope, name, meaning);
    }
    return true;
}

static struct program *compile(struct scope *scope, expr e, size_t variables, unsigned varying)
{
    expr part[JET_ROOM];
    expr_jet(&scope->graph, e, scope->variable, variables, part);
    return program_compile_varying(&scope->graph, part, jet_parts(variables), varying);
}

struct tail_formulas {
    expr log_survival, log_cdf;
    expr slope; /* of the CDF along the axis */
};

static bool read_tails(struct scope *scope, struct tail_formulas *tails)
{
    struct graph *graph = &scope->graph;
    const struct span text = span_of(scope->law->family->law);
    const expr given = scope_parse_law(scope);
    if (given == NO_EXPR)
        return false;
    const expr log_given = span_starts(text, "cumhaz:") ? expr_negate(graph, given) : expr_log(graph, given);
    const expr log_other = expr_log1mexp(graph, log_given);
    expr slope = expr_exp(graph, log_given);
    expr_differentiate(graph, &slope, 1, scope->variable[scope->law->parameters]);
    if (span_starts(text, "cdf:"))
        *tails = (struct tail_formulas){log_other, log_given, slope};
    else
        *tails = (struct tail_formulas){log_given, log_other, expr_negate(graph, slope)};
    return true;
}

static expr log_density(struct scope *scope, expr slope)
{
    struct graph *graph = &scope->graph;
    if (scope->law->family->log_density) {
        const expr given = scope_parse(scope, span_of(scope->law->family->log_density), 0);
        return scope->law->time == NO_PARAMETER
                   ? given
                   : expr_subtract(graph, given, scope->variable[scope->law->time]);
    }
    const expr axis = scope->variable[scope->law->parameters];
    const expr log_slope = expr_log(graph, slope);
    return scope->law->whole_line ? log_slope : expr_subtract(graph, log_slope, axis);
}

/* Late in life ln f and ln S share their leading digits, so there the hazard is the slope of -ln S. */
static expr log_hazard(struct scope *scope, expr log_density, expr log_survival)
{
    struct graph *graph = &scope->graph;
    const expr axis = scope->variable[scope->law->parameters],
               guarded = expr_guard_tails(graph, expr_collect(graph, log_survival));
    expr slope = expr_negate(graph, guarded);
    expr_differentiate(graph, &slope, 1, axis);
    const expr log_slope = expr_log(graph, slope),
               late = scope->law->whole_line ? log_slope : expr_subtract(graph, log_slope, axis);
    return expr_select(graph, expr_add(graph, guarded, expr_constant(graph, 1e3)), expr_collect(graph, late),
                       expr_collect(graph, expr_subtract(graph, log_density, log_survival)));
}

static void compile_for_search(struct scope *scope, struct law *law, expr log_cumhaz)
{
    struct graph *graph = &scope->graph;
    expr with_slope[] = {log_cumhaz, log_cumhaz};
    expr_differentiate(graph, &with_slope[1], 1, scope->variable[law->parameters]);
    const struct node node = graph_node(graph, log_cumhaz);
    if (node.op == OP_LOG) /* a difference of terms, which rounding may take below 0 early in life */
        with_slope[0] = expr_select(graph, node.operand[0], expr_constant(graph, -INFINITY), log_cumhaz);
    law->cumhaz_slope = program_compile(graph, with_slope, 2);
    law->cumhaz_jet = compile(scope, log_cumhaz, law->parameters + 1, 0);
}

/* Before a threshold ln H is -inf, and has no derivatives to pass on. */
static void multiply_hazard(struct graph *graph, expr log_factor, bool has_threshold, expr term[TERMS])
{
    term[LOG_HAZARD] = expr_add(graph, term[LOG_HAZARD], log_factor);
    term[LOG_CUMHAZ] = expr_add(graph, term[LOG_CUMHAZ], log_factor);
    term[LOG_SURVIVAL] = has_threshold ? expr_multiply(graph, expr_exp(graph, log_factor), term[LOG_SURVIVAL])
                                       : expr_negate(graph, expr_exp(graph, term[LOG_CUMHAZ]));
    term[LOG_CDF] = expr_log1mexp(graph, term[LOG_SURVIVAL]);
    term[LOG_DENSITY] = expr_add(graph, term[LOG_HAZARD], term[LOG_SURVIVAL]);
}

static bool derive_terms(struct scope *scope, expr term[TERMS], expr *total, bool *surely_rises)
{
    if (family_is_integrated(scope->law->family))
        return integrate_terms(scope, term, total, surely_rises);
    struct graph *graph = &scope->graph;
    struct tail_formulas tails;
    if (!read_definitions(scope, scope->law->family->where) || !read_tails(scope, &tails) ||
        (term[LOG_DENSITY] = log_density(scope, tails.slope)) == NO_EXPR)
        return false;
    *surely_rises = graph_node(graph, tails.slope).sign > 0 &&
                    graph_node(graph, tails.log_survival).sign < 0 &&
                    graph_node(graph, tails.log_cdf).sign < 0;
    term[LOG_SURVIVAL] = tails.log_survival;
    term[LOG_CDF] = tails.log_cdf;
    term[LOG_HAZARD] = log_hazard(scope, term[LOG_DENSITY], tails.log_survival);
    term[LOG_CUMHAZ] = expr_log(graph, expr_negate(graph, tails.log_survival));
    if (scope->law->family->support)
        *total = support_total(scope);
    return true;
}

/* No likelihood may gain from parameters at which the probabilities do not add up. */
static expr if_total_is_one(struct graph *graph, expr total, expr term)
{
    const expr miss = expr_subtract(graph, total, expr_constant(graph, 1)),
               size = expr_multiply(graph, miss, miss);
    return expr_select(graph, expr_subtract(graph, size, expr_constant(graph, TOTAL_SLACK * TOTAL_SLACK)),
                       term, expr_constant(graph, NAN));
}

static terms_of_law law_terms;

/* The total is NO_EXPR unless it could differ from 1 when it must not. */
static bool find_terms(struct scope *scope, expr term[TERMS], expr *total, bool *surely_rises)
{
    *total = NO_EXPR;
    const struct law *law = scope->law;
    struct graph *graph = &scope->graph;
    if (law->parts > 0)
        combine_terms(law, law_terms, graph, term);
    else if (!derive_terms(scope, term, total, surely_rises))
        return false;
    if (law->hazard != NO_PARAMETER)
        multiply_hazard(graph, scope->variable[law->hazard], law->threshold != NO_PARAMETER || law->parts > 0,
                        term);
    for (size_t i = 0; i < TERMS && law->parts == 0; i++) {
        term[i] = expr_guard_tails(graph, expr_collect(graph, term[i]));
        /* A user's formula may be a law for some parameters only. Elsewhere it must give no likelihood. */
        if (law->may_be_invalid && (i == LOG_SURVIVAL || i == LOG_CDF) &&
            graph_node(graph, term[i]).sign >= 0)
            term[i] = expr_select(graph, expr_subtract(graph, expr_constant(graph, 1e-12), term[i]),
                                  expr_constant(graph, NAN), term[i]);
        if (*total != NO_EXPR)
            term[i] = if_total_is_one(graph, *total, term[i]);
    }
    if (law->family->support)
        support_confine(scope, term);
    return true;
}

/* A finished law's terms, in a new graph that is the caller's to free. */
static void law_terms(const struct law *law, struct graph *graph, expr term[TERMS])
{
    struct error unused; /* the law has been read */
    struct scope scope = {.law = law, .error = &unused};
    scope_open(&scope, "t", !law->whole_line, law->time);
    find_terms(&scope, term, &(expr){NO_EXPR}, &(bool){false});
    *graph = scope.graph;
}

static bool compile_terms(struct scope *scope, struct law *law, enum order most)
{
    expr term[TERMS], total;
    if (!find_terms(scope, term, &total, &law->surely_rises))
        return false;
    if (total != NO_EXPR)
        law->total = compile(scope, total, 0, 0);
    for (size_t i = 0; i < TERMS; i++)
        for (enum order order = VALUE_ONLY; order <= most; order++) {
            law->term[i][order] = compile(scope, term[i], law_variables(law, order), 0);
            if (law->varying && i <= LOG_CDF)
                law->varying_term[i][order] =
                    compile(scope, term[i], law_variables(law, order), law->varying);
        }
    if (most == WITH_DERIVATIVES)
        compile_for_search(scope, law, term[LOG_CUMHAZ]);
    return true;
}

/* A formula for a time, as a place on the axis. */
static expr parse_time(struct scope *scope, const char *text)
{
    expr time = scope_parse(scope, span_of(text), 0);
    if (scope->law->time != NO_PARAMETER)
        time = expr_multiply(&scope->graph, time, expr_exp(&scope->graph, scope->variable[scope->law->time]));
    return time == NO_EXPR || scope->law->whole_line
               ? time
               : expr_guard_tails(&scope->graph, expr_log(&scope->graph, time));
}

static bool compile_mean(struct scope *scope, struct law *law)
{
    if (!law->family->mean || law->hazard != NO_PARAMETER)
        return true;
    const expr mean = parse_time(scope, law->family->mean);
    for (enum order order = VALUE_ONLY; mean != NO_EXPR && order < ORDERS; order++)
        law->mean[order] = compile(scope, mean, law_variables(law, order), 0);
    return mean != NO_EXPR;
}

static bool compile_quantile(struct scope *scope, struct law *law)
{
    if (!law->family->quantile)
        return true;
    graph_free(&scope->graph);
    scope_open(scope, "h", true, law->hazard);
    const expr quantile = parse_time(scope, law->family->quantile);
    if (quantile != NO_EXPR)
        law->quantile = compile(scope, quantile, 0, 0);
    return quantile != NO_EXPR;
}

bool law_compile(struct law *law, enum order most, struct error *error)
{
    struct scope scope = {.law = law, .error = error};
    scope_open(&scope, "t", !law->whole_line, law->time);
    const bool done =
        compile_terms(&scope, law, most) && compile_mean(&scope, law) && compile_quantile(&scope, law);
    graph_free(&scope.graph);
    return done;
}

static void forget(struct program **program)
{
    program_free(*program);
    *program = NULL;
}

void law_forget_programs(struct law *law)
{
    for (size_t order = 0; order < ORDERS; order++) {
        for (size_t term = 0; term < TERMS; term++)
            forget(&law->term[term][order]);
        for (size_t term = 0; term <= LOG_CDF; term++)
            forget(&law->varying_term[term][order]);
        forget(&law->mean[order]);
    }
    forget(&law->cumhaz_slope);
    forget(&law->cumhaz_jet);
    forget(&law->quantile);
    forget(&law->total);
}

void law_free(struct law *law)
{
    if (!law)
        return;
    law_forget_programs(law);
    if (!law->base) {
        for (size_t i = 0; i < law->limits; i++)
            law_free(law->limit[i].law);
        for (size_t i = 0; i < law->parts; i++)
            law_free(law->part[i].owned);
        arena_free(&law->names);
        free(law->own_family);
        free(law->name);
    }
    free(law);
}
