#include "predict/forecast.h"

#include "bayes/sampling/chain_diagnostics.h"
#include "bayes/sampling/results_from_draws.h"
#include "fit/maximum.h"
#include "num/logspace.h"
#include "predict/predict_count.h"
#include "predict/predict_time.h"

#define DEAR 3000      /* points of likelihood, over all questions, that make one lattice worth sharing */
#define WELL_KNOWN 100 /* failures that leave the posterior near enough normal for one */
#define CHAIN_DRAWS 100000

/* What the questions about one part share, each made when it is first needed. */
struct groundwork {
    struct integral integral;
    struct lattice lattice;
    struct draws draws;
    struct ridge_points points; /* with the draws */
};

const char *question_fault(const struct question *question, struct arena *arena)
{
    const struct survivors *survivors = question->survivors;
    const struct future *future = question->future;
    if (!survivors)
        return NULL;
    if (survivors->total == 0)
        return "no unit is left on test, as all have failed; new:K/M predicts new units";
    if (future->kind == FUTURE_NEXT && survivors->on_test == 0)
        return "no unit is left on test, as the survivors were withdrawn before it stopped; within:H counts "
               "their failures";
    if (future->kind == FUTURE_NEXT && future->rank > survivors->on_test)
        return arena_printf(arena, "K is too large in %.*s: only %.0f %s left on test",
                            SPAN_SHOWN(future->text), survivors->on_test,
                            survivors->on_test == 1 ? "unit is" : "units are");
    return NULL;
}

/* `earliest` is the least that a threshold parameter can be. */
static bool make_wait(const struct question *question, const struct law *law, double earliest,
                      struct wait *wait, struct arena *arena)
{
    const struct survivors *survivors = question->survivors;
    const struct future *future = question->future;
    *wait = wait_new(law, survivors ? larger(earliest, survivors->stop) : earliest, future->rank,
                     survivors ? survivors->on_test : future->units);
    return !survivors || !survivors->load || wait_add_load(wait, survivors, arena);
}

static double threshold_of(const struct member *member)
{
    return member->law->threshold == NO_PARAMETER ? -INFINITY : member->coordinate[member->law->threshold];
}

static struct result beyond_reach(void)
{
    return result_empty(FLAG_NO_CONVERGENCE,
                        "the system is too large, or its loads too unequal, to time that failure");
}

/* Under a formula some units may never fail. Too few to show in the curve's mass still rule a mean. */
static struct result result_of_curve(struct marginal marginal, double error, bool may_never_end,
                                     const struct report *report)
{
    marginal.atom[1] = may_never_end ? TAIL_CUT : 0;
    struct result result = marginal_result(&marginal, report, &marginal.gauge.range);
    judge_integration(error, &result);
    return result;
}

static struct result by_estimate(const struct forecaster *forecaster, const struct question *question)
{
    const struct inquiry *inquiry = forecaster->inquiry;
    const struct member fitted = fits_member(inquiry->analysis, forecaster->fits, question->group);
    const struct mixture one = mixture_of_one(&fitted, inquiry->arena);
    if (question->future->kind == FUTURE_WITHIN) {
        struct exposure exposure =
            exposure_new(one.law, question->survivors, question->future->horizon, inquiry->arena);
        return how_many(&exposure, &one, &inquiry->report, NULL, inquiry->arena);
    }
    struct wait wait;
    if (!make_wait(question, one.law, threshold_of(&fitted), &wait, inquiry->arena))
        return beyond_reach();
    double error = 0;
    const struct marginal marginal =
        when_by_mixture(&wait, &one, &fitted, &inquiry->report.loss, &error, inquiry->arena);
    const double latest = wait_place(&wait, &fitted, wait_far_log_rise(&wait, TAIL_CUT, 1));
    return result_of_curve(marginal, error, latest == INFINITY, &inquiry->report);
}

struct result forecast_by_estimate(struct forecaster *forecaster, const struct question *question)
{
    const struct inquiry *inquiry = forecaster->inquiry;
    if (!forecaster->fits)
        forecaster->fits = fits_by_likelihood(inquiry->analysis, NEWTON_EXACT, NULL, inquiry->arena);
    const struct fit *fit = &forecaster->fits[inquiry->analysis->part_of[question->group]];
    if (!flag_has_estimate(fit->flag))
        return result_empty(fit->flag, fit->reason);
    const struct arena_mark mark = arena_mark(inquiry->arena);
    const struct result result = by_estimate(forecaster, question);
    arena_release(inquiry->arena, mark);
    return result;
}

/* One question under one part's posterior. */
struct forecast {
    const struct inquiry *inquiry;
    const struct question *question;
    size_t part;
    struct awaited awaited;
    const struct groundwork *groundwork;
};

static double typical_time(const struct observable *observable, const double *const *point)
{
    return when_typical(observable->subject, point[0]);
}

static double time_by_chance(const struct observable *observable, const double *point, double tail,
                             int direction)
{
    const struct awaited *awaited = observable->subject;
    const struct member member = posterior_at(awaited->posterior, point, awaited->row);
    return wait_place(awaited->wait, &member, wait_far_log_rise(awaited->wait, tail, direction));
}

static struct observable observable_of_wait(const struct forecast *forecast)
{
    return (struct observable){.parts = 1,
                               .part = {forecast->part, forecast->part},
                               .coordinate = typical_time,
                               .range = &forecast->awaited.wait->range,
                               .inquiry = forecast->inquiry,
                               .by_chance = time_by_chance,
                               .subject = &forecast->awaited};
}

static struct result time_by_chain(const struct forecast *forecast)
{
    const struct awaited *awaited = &forecast->awaited;
    const struct draws *draws = &forecast->groundwork->draws;
    struct random random = random_start(random_key(forecast->inquiry->key, ~(uint64_t)forecast->part));
    double *place = arena_doubles(forecast->inquiry->arena, draws->count);
    for (size_t i = 0; i < draws->count; i++) {
        const struct member member =
            posterior_at(awaited->posterior, draws->point + i * awaited->posterior->size, awaited->row);
        place[i] = wait_place(awaited->wait, &member, wait_draw_log_rise(awaited->wait, &random));
    }
    const struct observable observable = observable_of_wait(forecast);
    struct tail_work work = {.points = forecast->groundwork->points};
    const struct tails tails = tails_rough(&observable, (struct tail_work *[]){&work, &work});
    return sampled_result(&observable, &draws, &tails, place);
}

static bool may_never_end(const struct forecast *forecast)
{
    if (!forecast->awaited.wait->law->may_be_defective)
        return false;
    const struct observable observable = observable_of_wait(forecast);
    const struct ridge_points points =
        ridge_points_new(forecast->awaited.posterior, forecast->inquiry->arena);
    return rough_quantiles_of(&observable, (const struct ridge_points *[]){&points, &points})
               .coordinate[1][AT_CUT] == INFINITY;
}

static struct result time_by_lattice(const struct forecast *forecast)
{
    const struct inquiry *inquiry = forecast->inquiry;
    const struct awaited *awaited = &forecast->awaited;
    const struct mixture mixture =
        mixture_of_points(awaited->posterior, awaited->row, &forecast->groundwork->lattice, inquiry->arena);
    const struct member typical = posterior_at(awaited->posterior, awaited->posterior->mode, awaited->row);
    double error = 0;
    const struct marginal marginal =
        when_by_mixture(awaited->wait, &mixture, &typical, &inquiry->report.loss, &error, inquiry->arena);
    return result_of_curve(marginal, error, may_never_end(forecast), &inquiry->report);
}

/* A lattice serves where the parameters are known better than the time is, and no threshold cuts it off. */
static struct result time_by_quadrature(const struct forecast *forecast)
{
    const struct inquiry *inquiry = forecast->inquiry;
    const struct groundwork *groundwork = forecast->groundwork;
    if (groundwork->lattice.count > 0 && when_blur(&forecast->awaited).spread < 0.7)
        return time_by_lattice(forecast);
    struct integral own;
    if (!groundwork->integral.posterior)
        integral_init(&own, forecast->awaited.posterior, &inquiry->report.loss, inquiry->arena);
    double error = 0;
    const struct marginal marginal =
        when_by_integral(&forecast->awaited, groundwork->integral.posterior ? &groundwork->integral : &own,
                         &inquiry->report.loss, &error, inquiry->arena);
    return result_of_curve(marginal, error, may_never_end(forecast), &inquiry->report);
}

static struct result forecast_time(struct forecast *forecast)
{
    const struct posterior *posterior = forecast->awaited.posterior;
    const struct law *law = posterior->model->law;
    double *lowest = arena_doubles(forecast->inquiry->arena, posterior->size);
    for (size_t coefficient = 0; coefficient < posterior->size; coefficient++)
        lowest[coefficient] = -INFINITY;
    const struct member earliest = posterior_at(posterior, lowest, forecast->awaited.row);
    struct wait *wait = arena_take(forecast->inquiry->arena, 1, sizeof *wait);
    if (!make_wait(forecast->question, law, threshold_of(&earliest), wait, forecast->inquiry->arena))
        return beyond_reach();
    forecast->awaited.wait = wait;
    return forecast->groundwork->draws.point ? time_by_chain(forecast) : time_by_quadrature(forecast);
}

static struct result forecast_number(const struct forecast *forecast)
{
    const struct inquiry *inquiry = forecast->inquiry;
    const struct posterior *posterior = forecast->awaited.posterior;
    const struct draws *draws = &forecast->groundwork->draws;
    struct arena *arena = inquiry->arena;
    struct exposure exposure = exposure_new(posterior->model->law, forecast->question->survivors,
                                            forecast->question->future->horizon, arena);
    const struct member typical = posterior_at(posterior, posterior->mode, forecast->awaited.row);
    exposure_pool(&exposure, &typical);
    if (!draws->point) {
        const struct mixture mixture = how_many_mixture(&exposure, posterior, forecast->awaited.row, arena);
        return how_many(&exposure, &mixture, &inquiry->report, NULL, arena);
    }
    /* Each draw gives the number's whole law, so fewer will do. */
    const size_t count = chain_start(draws->count, draws->chains, 1);
    const struct mixture mixture = mixture_of_points(posterior, forecast->awaited.row,
                                                     &(struct lattice){count, draws->point, NULL, 0}, arena);
    double *means = arena_doubles(arena, count);
    struct result result = how_many(&exposure, &mixture, &inquiry->report, means, arena);
    mixing_of_chains(means, count, 2, &result, arena);
    sampled_judge_mixing(&result);
    return result;
}

static void lay_groundwork(const struct forecaster *forecaster, size_t part, bool is_time,
                           struct groundwork *groundwork)
{
    const struct inquiry *inquiry = forecaster->inquiry;
    const struct posterior *posterior = &inquiry->posterior[part];
    if (bayes_default_method(inquiry->analysis)->draw) {
        struct inquiry longer = *inquiry;
        longer.sampling.draws = (size_t)clamp(2e7 / (double)(posterior->size * inquiry->analysis->parts),
                                              (double)inquiry->sampling.draws, CHAIN_DRAWS);
        if (groundwork->draws.count == 0)
            bayes_mcmc.draw(&longer, part, &groundwork->draws);
        if (is_time && !groundwork->points.of)
            groundwork->points = ridge_points_new(posterior, inquiry->arena);
        return;
    }
    if (!is_time || groundwork->lattice.point || groundwork->integral.posterior)
        return;
    const struct model *model = posterior->model;
    bool is_well_known = !law_has_edge(model->law, EDGE_EARLIEST);
    for (size_t coefficient = 0; coefficient < posterior->size; coefficient++)
        is_well_known = is_well_known && posterior->spread[coefficient] < 0.25 * model->unit[coefficient];
    if (is_well_known && model->mass >= WELL_KNOWN &&
        (double)posterior->points * (double)forecaster->questions > DEAR * (double)inquiry->analysis->parts) {
        const struct space space = posterior_space(posterior);
        groundwork->lattice = nest_lattice(&space, space.size, (double[]){1, 1}, inquiry->arena);
    } else {
        integral_init(&groundwork->integral, posterior, &inquiry->report.loss, inquiry->arena);
    }
}

struct result forecast_by_posterior(struct forecaster *forecaster, const struct question *question)
{
    const struct inquiry *inquiry = forecaster->inquiry;
    const size_t part = inquiry->analysis->part_of[question->group];
    const struct posterior *posterior = &inquiry->posterior[part];
    if (posterior->flag != FLAG_OK)
        return result_empty(posterior->flag, posterior->reason);
    if (!forecaster->groundwork)
        forecaster->groundwork =
            arena_zeroed(inquiry->arena, inquiry->analysis->parts, sizeof(struct groundwork));
    const bool is_time = question->future->kind != FUTURE_WITHIN;
    lay_groundwork(forecaster, part, is_time, &forecaster->groundwork[part]);
    struct forecast forecast = {inquiry,
                                question,
                                part,
                                {NULL, posterior, question->group - posterior->model->first_row},
                                &forecaster->groundwork[part]};
    const struct arena_mark mark = arena_mark(inquiry->arena);
    const struct result result = is_time ? forecast_time(&forecast) : forecast_number(&forecast);
    arena_release(inquiry->arena, mark);
    return result;
}
