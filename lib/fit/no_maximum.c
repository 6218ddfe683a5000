#include "fit/no_maximum.h"

#include "num/logspace.h"

/* Whether one time, or one interval, is consistent with every row. */
static const char *single_time(const struct stratum *stratum)
{
    if (stratum->latest_survival > stratum->earliest_failure)
        return NULL;
    if (stratum->fail.count > 0)
        return "every failure is at one time and no unit is seen to outlive it, so the likelihood rises for "
               "ever as the law narrows onto that time";
    if (stratum->latest_survival == stratum->earliest_failure)
        return "the data come down to one inspection, which cannot separate two parameters";
    return "every failure could lie in one interval that no unit is seen to outlive, so the likelihood rises "
           "for ever as the law narrows into it";
}

static bool is_free_in_each_group(const struct model *model)
{
    size_t own = 0, parameters = 0;
    for (size_t c = 0; c < model->size; c++)
        own += !model_column(model, c)->x && !model_is_shared(model, c);
    for (size_t i = 0; i < model->law->parameters; i++)
        parameters += !law_has_added(model->law, i);
    for (size_t s = 0; model->covariates && s < model->specification->regression->slopes; s++)
        if (slope_is_fixed(model->specification, s) && model->specification->fixed.slope[s] != 0)
            return false; /* it sets the units apart, whatever the others do */
    return own == model->strata * parameters;
}

static bool has_own_time_scale(const struct model *model, size_t row)
{
    for (size_t s = 0; s < model->size; s++) {
        if (model_column(model, s)->first_row == row && !model_is_shared(model, s) &&
            model_parameter(model, s)->moves_time)
            return true;
    }
    return false;
}

const char *no_maximum_in_data(const struct model *model)
{
    if (model->size == 0)
        return NULL;
    double failures = 0;
    for (size_t g = 0; g < model->strata; g++)
        failures += model->stratum[g].failures;
    if (failures == 0)
        return "no unit failed, so the likelihood rises for ever as the lifetimes lengthen; "
               "censor-ci -m chi2 gives a lower bound (Weibayes), for exp or for weibull with --fix "
               "shape=VALUE";
    for (size_t g = 0; g < model->strata; g++) {
        const struct stratum *stratum = &model->stratum[g];
        if (stratum->failures == 0 && has_own_time_scale(model, g) &&
            !model->covariates) /* which separation serves */
            return "a group has no failure, so the likelihood rises for ever as its lifetimes lengthen";
        if (stratum->failures == 0 || !is_free_in_each_group(model))
            continue;
        if (stratum->latest_survival <= (stratum->whole_line ? -INFINITY : 0) && has_own_time_scale(model, g))
            return "no unit is known to have lived any time, so the likelihood rises for ever as the "
                   "lifetimes shorten";
        /* At one inspection the shares that have failed under each condition may still tell a shape. */
        const bool shares_may_tell =
            model->covariates && (model->law->threshold == NO_PARAMETER || stratum->gaps > 0) &&
            stratum->fail.count == 0 && stratum->latest_survival == stratum->earliest_failure;
        if (model->law->concentrates && single_time(stratum) && !shares_may_tell)
            return single_time(stratum);
    }
    return NULL;
}

const char *no_maximum_at_zero(const struct model *model, const double *point)
{
    for (size_t g = 0; g < model->strata && !model->law->whole_line; g++) {
        if (model->stratum[g].earliest_failure > 0)
            continue;
        /* A density that is finite and positive at 0 has settled by either of these times. */
        const struct member member = model_at(model, point, g);
        struct jet change, nearer;
        member_jet(&member, LOG_DENSITY, log(NEAR_ZERO), WITH_DERIVATIVES, &nearer);
        member_jet(&member, LOG_DENSITY, log(NEAR_ZERO) + 1, WITH_DERIVATIVES, &change);
        jet_add(&change, -1, &nearer);
        double size = fabs(jet_value(&change));
        for (size_t i = 0; i < change.variables; i++)
            size += model_fixes(model, i) ? 0 : fabs(jet_first(&change, i));
        if (!(size < 1e-9))
            return "there is a failure at time 0, where this family's density is unbounded or zero; record "
                   "it as left-censored at the first time that could have been measured";
    }
    return NULL;
}

const char *no_maximum_before_limit(const struct limit *limit, struct arena *arena)
{
    return arena_printf(
        arena, "the likelihood climbs for ever towards the %s family, which is a limit of this one%s",
        limit->law->name, limit->law->title ? "; fit that instead" : "");
}

static size_t furthest_moved(const struct model *model, const double *start, const double *end,
                             double *distance)
{
    size_t furthest = 0;
    *distance = 0;
    for (size_t s = 0; s < model->size; s++) {
        const double moved =
            model_parameter(model, s)->edge == EDGE_ODDS ? 0 : fabs(end[s] - start[s]) / model->unit[s];
        furthest = moved > *distance ? s : furthest;
        *distance = larger(*distance, moved);
    }
    return furthest;
}

static const struct limit *limit_approached(const struct model *model, const double *start, const double *end)
{
    const struct limit *limits = model->law->limit;
    for (size_t s = 0; s < model->size; s++)
        for (const struct limit *limit = limits; limit < limits + model->law->limits; limit++)
            if (limit->parameter == model_column(model, s)->parameter &&
                limit->direction[limit->parameter] * (end[s] - start[s]) > 10)
                return limit;
    return NULL;
}

/* Time and the hazard have no intercept, so the family's own parameters go instead, and seem to be at fault.
 */
static bool added_slope_has_run_off(const struct model *model, const double *start, const double *end)
{
    for (size_t c = 0; c < model->size; c++)
        if (law_has_added(model->law, model_column(model, c)->parameter) &&
            larger(fabs(end[c]), fabs(end[c] - start[c])) > 4 * model->unit[c] &&
            slope_regressor(model->covariates, model_column(model, c)->slope)->is_indicator)
            return true;
    return false;
}

const char *no_maximum_on_path(const struct model *model, const double *start, const struct optimum *end,
                               struct arena *arena)
{
    if (end->value == -INFINITY)
        return NULL;
    for (size_t g = 0; g < model->strata; g++)
        if (single_time(&model->stratum[g]) && model->size > 1)
            return single_time(&model->stratum[g]);
    if (added_slope_has_run_off(model, start, end->point))
        return "the likelihood keeps rising as the terms take the units ever further from the baseline, as "
               "when its level has no failure; make another level the first, or let a parameter vary, as in "
               "scale~";
    const struct limit *limit = limit_approached(model, start, end->point);
    if (limit && end->ascent == ASCENT_LEVEL)
        return no_maximum_before_limit(limit, arena);

    double distance = 0;
    const size_t coefficient = furthest_moved(model, start, end->point, &distance);
    const char *name = model_parameter(model, coefficient)->name;
    const double edge = end->point[coefficient] > start[coefficient] ? model_range(model, coefficient)->high
                                                                     : model_range(model, coefficient)->low;
    if (end->ascent == ASCENT_ESCAPED)
        return arena_printf(
            arena, "the likelihood is still rising where %s passes what a double can hold%s%s", name,
            limit ? ", on its way towards the limiting family " : "", limit ? limit->law->name : "");
    if (end->ascent == ASCENT_STUCK && distance < (model->covariates ? 8 : 15))
        return NULL;
    if (distance < 8)
        return "the data cannot separate the parameters: the likelihood is level along a ridge; fix one with "
               "--fix";
    return arena_printf(
        arena, "the likelihood keeps rising, or stays level, as %s goes to %g%s", name, edge,
        model->law->has_unknown_limits && model->law->parts == 0
            ? ": the formula tends to a simpler one, or the data cannot separate its parameters"
            : "");
}

static double first_found_failed(const struct stratum *stratum)
{
    double first = INFINITY;
    for (size_t i = 0; i < stratum->left.count; i++)
        first = smaller(first, stratum->left.t[i]);
    for (size_t i = 0; i < stratum->gaps; i++)
        first = smaller(first, stratum->gap[i].to);
    return first;
}

bool closes_on_inspection(const struct model *whole, const double *point)
{
    const size_t threshold = whole->covariates ? whole->law->threshold : NO_PARAMETER;
    for (size_t row = 0; threshold != NO_PARAMETER && row < whole->strata; row++) {
        const size_t c = model_coefficient(whole, row, threshold);
        if (c != NO_COEFFICIENT && model_is_threshold(whole, c) &&
            law_axis(whole->law, first_found_failed(&whole->stratum[row])) - point[c] < 1e-7 * whole->unit[c])
            return true;
    }
    return false;
}

bool has_no_scatter(const struct model *model, const struct optimum *end)
{
    for (size_t c = 0; model->covariates && end->value > -INFINITY && c < model->size; c++)
        if (end->point[c] != COORDINATE_ABSENT && sqrt(-end->hessian[c * (model->size + 1)] / model->mass) *
                                                          (fabs(end->point[c]) + model->unit[c]) >
                                                      (end->ascent == ASCENT_STUCK ? 1e7 : 1e11))
            return true;
    return false;
}
