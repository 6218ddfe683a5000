/* What a curve's law gives: at a time, a level or a condition. */
#include "fit/estimate.h"
#include "plot/data/curves.h"

double curve_time(const struct curve *curve, double cumhaz)
{
    return curve->life.steps ? life_time(&curve->life, cumhaz)
                             : law_time(curve->member.law, member_place(&curve->member, cumhaz));
}

double cumhaz_if_failing(const struct law *law, double at_last, double cumhaz)
{
    return law_has_cured_part(law) ? -log1p(-expm1(-at_last) * expm1(-cumhaz)) : cumhaz;
}

double curve_time_if_failing(const struct curve *curve, double cumhaz)
{
    return curve_time(
        curve, cumhaz_if_failing(curve->member.law, -curve_value(curve, LOG_SURVIVAL, LAST_TIME), cumhaz));
}

double curve_value(const struct curve *curve, enum term term, double t)
{
    if (!curve->life.steps)
        return member_value(&curve->member, term, t);
    return (term == LOG_SURVIVAL ? 0 : life_log_hazard(&curve->life, t)) -
           (term == LOG_HAZARD ? 0 : life_cumhaz(&curve->life, t));
}

static const struct fit *fit_of(const struct curve *curve, size_t group)
{
    return &curve->fits[curve->analysis->part_of[group]];
}

static size_t row_of(const struct curve *curve, size_t group)
{
    return group - fit_of(curve, group)->model->first_row;
}

struct member fitted_member(const struct curve *curve, size_t group, const double *x, struct arena *arena)
{
    const struct fit *fit = fit_of(curve, group);
    return predictor_member(model_predictor(fit->model, row_of(curve, group), x, arena), fit->model->law,
                            fit->point);
}

struct life fitted_life(const struct curve *curve, size_t group, size_t condition, struct arena *arena)
{
    struct equation equation;
    model_equation(fit_of(curve, group)->model, fit_of(curve, group)->point, row_of(curve, group), &equation);
    return life_of(&equation, condition, arena);
}

double runaway_at(const struct curve *curve, size_t group, const double *x, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const struct quantity median = quantity_named("quantile", M_LN2, curve->analysis->specification->law);
    const struct target target = analysis_target(curve->analysis, &median, group, x, arena);
    const double runaway = fit_runaway(fit_of(curve, group), &target, arena);
    arena_release(arena, mark);
    return runaway;
}

double runaway_under(const struct curve *curve, size_t group, size_t condition, struct arena *arena)
{
    const struct covariates *covariates = curve->analysis->sample->frame.covariates;
    if (!fit_of(curve, group)->separation)
        return 0;
    const struct arena_mark mark = arena_mark(arena);
    double runaway = 0;
    for (size_t stage = first_stage(covariates, condition); stage < first_stage(covariates, condition + 1);
         stage++)
        runaway += runaway_at(curve, group, stage_regressors(covariates, stage, arena), arena);
    arena_release(arena, mark);
    return runaway;
}
