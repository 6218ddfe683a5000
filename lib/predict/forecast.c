#include "predict/forecast.h"

#include "bayes/method.h"
#include "bayes/quadrature/marginal.h"
#include "bayes/tails/tail_check.h"
#include "fit/maximum.h"
#include "num/logspace.h"
#include "predict/predictive.h"

#define DEAR 3000      /* points of likelihood, over all questions, that make one grid worth sharing */
#define WELL_KNOWN 100 /* failures that leave the posterior near enough normal for one */
#define CHAIN_DRAWS 100000

_Static_assert((int)MOST_FOR_DEFAULT_QUAD < (int)MOST_NESTED, "a future time is one more variable");

static struct result predict(const struct forecast *forecast)
{
    const struct arena_mark mark = arena_mark(forecast->inference->arena);
    const struct result result = forecast->question->predictand->kind == PREDICTAND_WITHIN
                                     ? predict_count(forecast)
                                     : predict_time(forecast);
    arena_release(forecast->inference->arena, mark);
    return result;
}

static struct forecast forecast_new(const struct inference *inference, const struct question *question,
                                    const struct model *model, const double *typical)
{
    const struct survivors *survivors = question->survivors;
    struct forecast forecast = {inference, question, model, question->group - model->first_row,
                                .typical = typical};
    forecast_set_cohorts(&forecast, !survivors ? (struct age_cohorts){NULL, 0}
                                    : question->predictand->kind == PREDICTAND_WITHIN ? survivors->all
                                                                                      : survivors->last);
    return forecast;
}

struct result forecast_by_estimate(struct forecaster *forecaster, const struct question *question)
{
    const struct inference *inference = forecaster->inference;
    if (!forecaster->fits)
        forecaster->fits = fits_by_likelihood(inference->analysis, NEWTON_EXACT, NULL, inference->arena);
    const struct fit *fit = &forecaster->fits[inference->analysis->part_of[question->group]];
    if (!flag_has_estimate(fit->flag))
        return result_empty(fit->flag, fit->reason);
    struct forecast forecast =
        forecast_new(inference, question, fit->model, fit_far_point(fit, fit->point, inference->arena));
    const struct member estimate = model_at(fit->model, fit->point, forecast.row);
    const uint32_t acting = all_of_causes(law_causes(estimate.law)) & ~question->left_out,
                   absent = acting & member_absent_causes(&estimate);
    if (absent && absent == acting)
        return result_empty(
            FLAG_NO_MLE,
            "no failure is from the causes that are left; method bayes with proper priors gives an answer");
    struct result result;
    if (!fit->separation || !separation_settles(&forecast, fit, &result))
        result = predict(&forecast);
    if (result.flag == FLAG_UNSTABLE && integration_failed(&result))
        result.reason = "the forecast's law could not be integrated to the digits shown";
    if (fit->flag == FLAG_UNSTABLE && estimate.law->parts > 0)
        result_doubt(&result, fit->flag, fit->reason);
    if (absent && !result.reason)
        result.reason = "a cause with no failure is taken never to strike";
    return result;
}

static bool is_grid_worthwhile(const struct forecaster *forecaster, const struct posterior *posterior)
{
    const struct model *model = posterior->model;
    bool is_well_known = !law_has_edge(model->law, EDGE_EARLIEST) && !law_has_edge(model->law, EDGE_LATEST) &&
                         model->mass >= WELL_KNOWN;
    for (size_t c = 0; c < posterior->size; c++)
        is_well_known = is_well_known && posterior->spread[c] < 0.25 * model->unit[c];
    return is_well_known && (double)posterior->points * (double)forecaster->questions >
                                DEAR * (double)forecaster->inference->analysis->parts;
}

/* A regression's points cannot be merged, so a large one has a shorter chain. */
static size_t chain_length(const struct inference *inference, const struct posterior *posterior)
{
    const double wanted = 2e7 / (double)(posterior->size * inference->analysis->parts);
    return (size_t)clamp(posterior->model->covariates
                             ? smaller(wanted, 1e9 / (double)(posterior->points * posterior->size))
                             : wanted,
                         (double)inference->sampling.draws, CHAIN_DRAWS);
}

/* Makes the work that later questions about the part will share. */
static void prepare_part(const struct forecaster *forecaster, struct bayes_part *part, bool is_time,
                         bool by_chain)
{
    const struct inference *inference = forecaster->inference;
    if (by_chain) {
        struct inference longer = *inference;
        longer.sampling.draws = chain_length(inference, &part->posterior);
        if (part->draws.count == 0)
            part->draws = bayes_mcmc.draw(&longer, part);
        if (is_time)
            part_tail_points(part, inference->arena);
    } else if (is_time && !is_grid_worthwhile(forecaster, &part->posterior)) {
        part_integral(part, inference);
    } else if (is_time && !part->grid) {
        const struct joint_density joint = posterior_joint(&part->posterior);
        struct weighted_grid *grid = arena_take(inference->arena, 1, sizeof *grid);
        *grid = nested_grid(&joint, joint.size, (double[]){1, 1}, inference->arena);
        part->grid = grid;
    }
}

static struct result predict_from_part(const struct forecaster *forecaster, struct forecast forecast,
                                       bool by_chain)
{
    prepare_part(forecaster, forecast.part, forecast.question->predictand->kind != PREDICTAND_WITHIN,
                 by_chain);
    struct bayes_part copy = *forecast.part; /* any further work is released with the question's memory */
    if (!by_chain)
        copy.draws = (struct draws){0};
    forecast.part = &copy;
    struct result result = predict(&forecast);
    if (copy.posterior.doubt)
        result_doubt(&result, FLAG_UNSTABLE, copy.posterior.doubt);
    return result;
}

struct result forecast_by_posterior(struct forecaster *forecaster, const struct question *question)
{
    const struct inference *inference = forecaster->inference;
    struct bayes_part *part = &inference->part[inference->analysis->part_of[question->group]];
    const struct posterior *posterior = &part->posterior;
    if (posterior->flag != FLAG_OK)
        return result_empty(posterior->flag, posterior->reason);
    struct forecast forecast = forecast_new(inference, question, posterior->model, posterior->mode);
    forecast.part = part;
    const char *lack = posterior_lacks_cause(posterior, forecast.row, ~question->left_out);
    if (lack)
        return result_empty(FLAG_IMPROPER, lack);
    if (bayes_default_method(inference->analysis)->draw)
        return predict_from_part(forecaster, forecast, true);
    if (question->predictand->kind == PREDICTAND_WITHIN || !time_needs_chain(&forecast)) {
        /* A slope that few failures inform has a long, bent ridge, on which quadrature can be far out. */
        const struct result result = predict_from_part(forecaster, forecast, false);
        if (!(posterior->model->covariates || posterior->model->law->parts > 0) || posterior->size == 0 ||
            !integration_failed(&result))
            return result;
    }
    forecaster->fell_back = true;
    return predict_from_part(forecaster, forecast, true);
}
