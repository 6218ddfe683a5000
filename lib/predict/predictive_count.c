/* The predictive law of the number of survivors that fail within a horizon. */
#include "predict/predictive.h"

#include "bayes/sampling/diagnostics.h"
#include "num/logspace.h"
#include "predict/count_given_parameters.h"
#include "predict/pooling.h"

enum { SCAN = 8, MANY_COHORTS = 2000 };

struct count_forecast {
    const struct forecast *forecast;
    struct age_cohorts cohorts;
    struct at_risk at_risk;
};

static struct lives lives_at_horizon(const struct forecast *forecast, struct age_cohorts cohorts,
                                     const double *point)
{
    const struct lives lives = forecast_lives(forecast, cohorts, point, COUNTED);
    lives_advance(&lives, log(forecast->question->predictand->horizon));
    return lives;
}

static void set_point(const struct count_forecast *count, const double *point)
{
    const struct forecast *forecast = count->forecast;
    if (forecast->is_alike) {
        const struct member member = forecast_at(forecast, point);
        at_risk_under_member(&count->at_risk, &member);
        return;
    }
    const struct arena_mark mark = arena_mark(forecast->inference->arena);
    const struct lives lives = lives_at_horizon(forecast, count->cohorts, point);
    at_risk_under_lives(&count->at_risk, &lives);
    arena_release(forecast->inference->arena, mark);
}

static struct count_law cumulants_at(const struct count_forecast *count, const double *point)
{
    set_point(count, point);
    return count_cumulants(&count->at_risk);
}

static double expected_count(const void *count, const double *point)
{
    return cumulants_at(count, point).mean;
}

/* Even where none is pooled, their order lets neighbours share a binomial. */
static struct age_cohorts pooled_cohorts(const struct forecast *forecast)
{
    struct arena *arena = forecast->inference->arena;
    const struct risk_profiles risk_profiles = risk_profiles_new(forecast->cohorts, arena);
    for (size_t probe = 0; probe < PROBES; probe++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct lives lives =
            lives_at_horizon(forecast, forecast->cohorts, forecast_probe(forecast, probe, PROBES));
        risk_profiles_record(&risk_profiles, probe, &lives);
        arena_release(arena, mark);
    }
    return risk_profiles_pool(&risk_profiles, MANY_COHORTS, forecast->part->draws.point ? 0.07 : 0.02, arena);
}

/* Nodes that are close enough for the number's law to pass smoothly from one to the next. */
static struct weighted_grid grid_for_count(const struct count_forecast *count)
{
    const struct forecast *forecast = count->forecast;
    static const double most_outer[] = {1, 1, 4, 1.5}, most_inner[] = {1, 2000, 40, 5}; /* by dimension */
    const struct posterior *posterior = &forecast->part->posterior;
    const struct variation variation = posterior_variation(forecast, expected_count, count);
    const double spread_ratio =
        variation.spread / sqrt(cumulants_at(count, forecast->typical).variance + 1e-9);
    /* With few failures the mode says little about the rest, and the nodes are cheap. Kinks need all. */
    const double least = posterior->has_kinks ? INFINITY : posterior->model->mass < 200 ? 3 : 1;
    const double needed = larger(least, 1.2 * hypot(0.5, spread_ratio));
    const double cost =
        1 + (double)(posterior->points + (forecast->is_alike ? 10 : 100) * count->at_risk.now.count) / 1e5;
    const double fineness[] = {clamp(most_outer[posterior->size] / cost, 1, needed),
                               clamp(most_inner[posterior->size] / sqrt(cost), 1, needed)};
    const struct joint_density joint = posterior_joint(posterior);
    const size_t innermost = joint.kinks ? (size_t)ffs((int)joint.kinks) - 1 : variation.steepest;
    return nested_grid(&joint, innermost, fineness, forecast->inference->arena);
}

struct count_laws {
    const struct weighted_points *members;
    struct count_law *of;
    double most;
};

static double at_most(const struct count_laws *laws, double number)
{
    double sum = 0;
    for (size_t i = 0; i < laws->members->count && number >= 0; i++)
        sum += laws->members->weight[i] * count_at_most(&laws->of[i], number);
    return number >= laws->most ? 1 : sum;
}

/* The least number at which the distribution function reaches p. */
static double quantile(const struct count_laws *laws, double p)
{
    double below = -1, reached = laws->most;
    while (reached - below > 1) {
        const double middle = floor((below + reached) / 2);
        if (middle == below || middle == reached)
            break;
        *(at_most(laws, middle) >= p - 1e-13 ? &reached : &below) = middle;
    }
    return reached;
}

/* The length of the interval from `lower`, counting only the part of the last number that it needs. */
static double length_from(const struct count_laws *laws, double lower, double level, double *upper)
{
    const double wanted = at_most(laws, lower - 1) + level;
    *upper = quantile(laws, wanted);
    const double top = at_most(laws, *upper);
    return wanted > 1 ? INFINITY : *upper - lower - (top - wanted) / (top - at_most(laws, *upper - 1));
}

/* Scans the lower ends that are possible, ever more closely round the best. */
static void shortest_ends(const struct count_laws *laws, double level, struct result *result)
{
    double from = quantile(laws, 1e-9), to = quantile(laws, 1 - level), least = INFINITY;
    for (bool is_done = false; !is_done;) {
        const double stride = larger(1, ceil((to - from) / SCAN));
        for (int i = 0; i <= SCAN && from + i * stride <= to; i++) {
            double upper = 0;
            const double length = length_from(laws, from + i * stride, level, &upper);
            if (length < least || isnan(result->lower)) {
                least = length;
                result->lower = from + i * stride;
                result->upper = upper;
            }
        }
        from = larger(from, result->lower - stride + 1);
        to = smaller(to, result->lower + stride - 1);
        is_done = stride == 1;
    }
}

/* Sets each member's mean in `means`. */
static struct result summarise(struct count_forecast *count, const struct weighted_points *members,
                               const struct report *report, double *means, struct arena *arena)
{
    struct at_risk *at_risk = &count->at_risk;
    const struct count_laws laws = {members, arena_take(arena, members->count, sizeof(struct count_law)),
                                    at_risk->survivors->total};
    double mean = 0, variance = 0;
    for (size_t i = 0; i < members->count; i++) {
        set_point(count, members->point[i]);
        laws.of[i] = count_law_of(at_risk, arena);
        means[i] = laws.of[i].mean;
        mean += members->weight[i] * means[i];
    }
    if (at_risk->work <= 0 || members->count == 0)
        return result_empty(FLAG_NO_CONVERGENCE,
                            members->count ? "the system is too large, or its loads too unequal, "
                                             "to count its failures; try next:K"
                                           : "the posterior could not be integrated; try firmer priors");
    for (size_t i = 0; i < members->count; i++)
        variance += members->weight[i] * (laws.of[i].variance + square(laws.of[i].mean - mean));
    const struct confidence *confidence = &report->confidence;
    struct result result = result_empty(FLAG_OK, NULL);
    result.estimate = report->loss.kind == LOSS_ABSOLUTE ? quantile(&laws, 0.5) : mean;
    result.se = sqrt(variance);
    if (report->shortest && confidence->side == SIDE_TWO) {
        shortest_ends(&laws, confidence->level, &result);
    } else {
        result.lower = confidence->side == SIDE_UPPER ? 0 : quantile(&laws, confidence->tail);
        result.upper = confidence->side == SIDE_LOWER ? laws.most : quantile(&laws, 1 - confidence->tail);
    }
    judge_integration(members->error, &result);
    return result;
}

struct result predict_count(const struct forecast *forecast)
{
    const struct question *question = forecast->question;
    struct arena *arena = forecast->inference->arena;
    const struct draws *draws = forecast->part && forecast->part->draws.point ? &forecast->part->draws : NULL;
    const struct age_cohorts cohorts =
        forecast->part && !forecast->is_alike ? pooled_cohorts(forecast) : forecast->cohorts;
    struct count_forecast count = {forecast, cohorts,
                                   at_risk_new(forecast->model->law, question->survivors, cohorts,
                                               question->predictand->horizon, arena)};
    struct weighted_grid grid = {0};
    if (forecast->part) {
        const struct member typical = forecast_at(forecast, forecast->typical);
        if (forecast->is_alike)
            at_risk_pool(&count.at_risk, &typical);
        /* Each draw gives the number's whole law, so one chain will do. */
        grid =
            draws ? (struct weighted_grid){chain_start(draws->count, draws->chains, 1), draws->point, NULL, 0}
                  : grid_for_count(&count);
    }
    const struct weighted_points members = forecast_points(forecast, &grid);
    double *means = arena_doubles(arena, members.count);
    struct result result = summarise(&count, &members, &forecast->inference->report, means, arena);
    if (draws)
        chains_judge(means, members.count, 2, &result, arena);
    return result;
}
