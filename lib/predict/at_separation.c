/* A forecast at an estimate that has infinite coefficients, or some that cannot be estimated. */
#include "predict/predictive.h"

static const char unknown[] =
    "it depends on coefficients that have no finite estimate, as no failure was timed at some levels or "
    "beyond one end of a covariate; method bayes with a prior on them, or --fix, gives an answer";
static const char at_limit[] = "no failure was timed at some levels, or beyond one end of a covariate, so "
                               "the estimate lets no unit fail there";

/* 0, or the infinity that lifetimes go to, or NaN. An early quantile is finite even if some never fail. */
static double runaway_of(const struct fit *fit, struct predictor predictor, struct arena *arena)
{
    const struct quantity early = quantity_named("quantile", 1e-6, fit->model->law);
    return fit_runaway(fit, &(struct target){&early, .predictor = &predictor}, arena);
}

static double runaway_in_stage(const struct forecast *forecast, const struct fit *fit, size_t stage)
{
    const uint32_t *spared = fit->model->stratum[forecast->row].spared;
    if (spared && spared[stage])
        return INFINITY;
    struct arena *arena = forecast->inference->arena;
    const struct arena_mark mark = arena_mark(arena);
    const double runaway = runaway_of(fit, forecast_predictor_in(forecast, stage), arena);
    arena_release(arena, mark);
    return runaway;
}

/* All of its law is at one value. */
static struct result certainty(const struct forecast *forecast, double value, double least, double most)
{
    const enum side side = forecast->inference->report.confidence.side;
    struct result result =
        result_empty(FLAG_BOUNDARY, value == least && !forecast->question->survivors
                                        ? "every unit at some levels, or beyond one end of a covariate, was "
                                          "found failed, so the estimate lets none survive there"
                                        : at_limit);
    result.estimate = value;
    result.lower = side == SIDE_UPPER ? least : value;
    result.upper = side == SIDE_LOWER ? most : value;
    return result;
}

static bool settles_new(const struct forecast *forecast, const struct fit *fit, struct result *result)
{
    const double runaway = runaway_of(fit, forecast->predictor, forecast->inference->arena);
    const double least = forecast_earliest(forecast);
    *result = isnan(runaway) ? result_empty(FLAG_NO_MLE, unknown)
                             : certainty(forecast, runaway > 0 ? INFINITY : least, least, INFINITY);
    return runaway != 0;
}

bool separation_settles(struct forecast *forecast, const struct fit *fit, struct result *result)
{
    const struct survivors *survivors = forecast->question->survivors;
    if (!survivors)
        return settles_new(forecast, fit, result);
    const struct predictand *predictand = forecast->question->predictand;
    const struct covariates *covariates = forecast->model->covariates;
    const bool is_count = predictand->kind == PREDICTAND_WITHIN;
    struct age_cohorts mortal = {
        arena_take(forecast->inference->arena, forecast->cohorts.count, sizeof(struct age_cohort)), 0};
    double may_fail = 0, must_fail = 0;
    *result = result_empty(FLAG_NO_MLE, unknown);
    for (size_t i = 0; i < forecast->cohorts.count; i++) {
        const struct age_cohort *own = &forecast->cohorts.of[i];
        const size_t last =
            stage_at(covariates, own->condition, is_count ? own->age + predictand->horizon : INFINITY);
        bool is_mortal = false;
        for (size_t stage = stage_at(covariates, own->condition, nextafter(own->age, INFINITY));
             stage <= last; stage++) {
            const double runaway = runaway_in_stage(forecast, fit, stage);
            if (!(runaway >= 0))
                return true;
            is_mortal = is_mortal || runaway == 0;
            must_fail += stage == last && runaway == 0 ? own->count : 0;
        }
        if (is_mortal) {
            mortal.of[mortal.count++] = *own;
            may_fail += own->count;
        }
    }
    if (may_fail < (is_count ? 1 : predictand->rank)) {
        *result = is_count ? certainty(forecast, 0, 0, survivors->total)
                           : certainty(forecast, INFINITY, survivors->stop, INFINITY);
        return true;
    }
    forecast_set_cohorts(forecast, mortal);
    return !is_count && must_fail < predictand->rank;
}
