#include "bayes/sampling/results_from_draws.h"

#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/student_mixture.h"
#include "bayes/weighted_summary.h"
#include "num/logspace.h"

double sampled_coordinate(const struct observable *observable, size_t i)
{
    const double *point[2];
    for (size_t k = 0; k < observable->parts; k++)
        point[k] = observable->part[k]->draws.point + i * observable->part[k]->posterior.size;
    return observable->coordinate(observable, point);
}

static double *joint_weights(const struct observable *observable)
{
    const struct draws *draws = &observable->part[0]->draws;
    double *weight =
        draws->weight ? arena_copy(observable->inference->arena, draws->weight, draws->count) : NULL;
    for (size_t i = 0; weight && observable->parts == 2 && i < draws->count; i++)
        weight[i] *= observable->part[1]->draws.weight[i];
    return weight;
}

static bool any_reaches(const struct bayes_part *part, size_t coefficient, const double *point)
{
    const double place = point[coefficient], direction = place - part->posterior.mode[coefficient];
    for (size_t i = 0; i < part->draws.count; i++)
        if ((part->draws.point[i * part->posterior.size + coefficient] - place) * direction >= 0)
            return true;
    return false;
}

static bool misses_any(const struct bayes_part *part, const struct tail_point *far, size_t count,
                       double least_share)
{
    for (size_t i = 0; i < count; i++)
        if (far[i].share > least_share && !any_reaches(part, far[i].coefficient, far[i].point))
            return true;
    return false;
}

/* Draws can agree with one another and still have missed a region that holds mass. */
static bool misses_mass(const struct bayes_part *part, double least_share)
{
    const struct posterior *posterior = &part->posterior;
    const bool is_proposed = needs_student_mixture(posterior); /* as every peak then is */
    for (size_t c = 0; posterior->second_mode && !is_proposed && c < posterior->size; c++)
        if (!any_reaches(part, c, posterior->second_mode))
            return true;
    return misses_any(part, posterior->far_point, posterior->far_points, larger(0.01, least_share)) ||
           misses_any(part, part->tail_points->of, part->tail_points->count, least_share);
}

static void judge_coverage(const struct observable *observable, struct result *result)
{
    const double tail = observable->inference->report.confidence.tail;
    if (result->ess * tail < 1)
        result_doubt(
            result, FLAG_UNSTABLE,
            "the draws are too few to reach the ends of an interval at this level; take more, or use quad");
    for (size_t k = 0; k < observable->parts; k++)
        if (misses_mass(observable->part[k], larger(tail / 10, 25 / result->ess)))
            result_doubt(result, FLAG_UNSTABLE,
                         "the draws never reached a region that holds some of the posterior; use quad, or "
                         "firmer priors");
}

/* Entropy is linex on the logarithms, which the coordinates keep where the values are beyond a double. */
static struct result summarise(const struct observable *observable, const struct weighted_values *coordinates,
                               struct moment_status *extremes)
{
    const struct report *report = &observable->inference->report;
    struct arena *arena = observable->inference->arena;
    const size_t count = coordinates->count;
    struct weighted_values logs = *coordinates;
    bool is_lost = false;
    for (size_t i = 0; i < count && report->loss.kind == LOSS_ENTROPY && observable->range->low == 0; i++)
        is_lost = is_lost || !isnormal(range_value(observable->range, coordinates->value[i]));
    if (is_lost) {
        logs.value = arena_doubles(arena, count);
        logs.weight = logs.weight ? arena_copy(arena, logs.weight, count) : NULL;
    }
    for (size_t i = 0; i < count; i++) {
        if (is_lost)
            logs.value[i] = loss_argument(&report->loss, observable->range, coordinates->value[i]);
        coordinates->value[i] = range_value(observable->range, coordinates->value[i]);
    }
    struct result result = weighted_result(coordinates, report, observable->range, extremes, arena);
    if (is_lost && flag_has_estimate(result.flag)) {
        const struct report linex = {{LOSS_LINEX, report->loss.constant}, report->confidence, false};
        struct moment_status own;
        result.estimate = exp(weighted_result(&logs, &linex, observable->range, &own, arena).estimate);
        extremes->estimate = own.estimate;
    }
    return result;
}

/* The test of the tails comes first, since no number of draws would change its flag. */
struct result sampled_result(const struct observable *observable, const struct tail_check *tails,
                             double *coordinate)
{
    static const char too_far[] =
        "the estimate rests on a tail that few draws reach; take more, use quad, or try --loss absolute";
    const struct inference *inference = observable->inference;
    const size_t count = observable->part[0]->draws.count;
    struct result mixing = result_empty(FLAG_OK, NULL);
    double *weight = joint_weights(observable);
    if (weight)
        weights_judge(weight, count, &mixing, inference->arena);
    else
        chains_judge(coordinate, count, observable->part[0]->draws.chains, &mixing, inference->arena);
    const struct weighted_values values =
        weighted_draws(coordinate, weight, count, weight ? mixing.ess : (double)count);
    struct moment_status extremes;
    struct result result = summarise(observable, &values, &extremes);
    result.ess = mixing.ess;
    result.rhat = mixing.rhat;
    if (!flag_has_estimate(result.flag))
        return result;
    if (tails->status.estimate == MOMENT_STABLE && loss_is_exponential(&inference->report.loss) &&
        isinf(result.estimate))
        result_doubt(&result, FLAG_LOW_ESS, too_far);
    moments_judge(tails->status, &inference->report.loss, &result);
    if (mixing.flag != FLAG_OK)
        result_doubt(&result, mixing.flag, mixing.reason);
    moments_judge_reach(tails_beyond_draws(tails, observable, (double)count), FLAG_LOW_ESS, too_far, &result);
    moments_judge_reach(extremes, FLAG_LOW_ESS, too_far, &result);
    judge_coverage(observable, &result);
    return result;
}

struct observing {
    const struct observable *observable;
    double *coordinate;
};

static void observe_run(void *shared, size_t begin, size_t end, struct arena *arena)
{
    (void)arena;
    const struct observing *observing = shared;
    for (size_t i = begin; i < end; i++)
        observing->coordinate[i] = sampled_coordinate(observing->observable, i);
}

struct result sampled_estimate(const struct observable *observable, draw_function *draw)
{
    const struct inference *inference = observable->inference;
    struct result result;
    if (!observable_exists(observable, &result))
        return result;
    for (size_t k = 0; k < observable->parts; k++) {
        struct draws *draws = &observable->part[k]->draws;
        if (draws->count == 0 && !draws->fault)
            *draws = draw(inference, observable->part[k]);
        if (draws->fault)
            return result_empty(FLAG_NO_CONVERGENCE, draws->fault);
    }
    const size_t count = observable->part[0]->draws.count;
    const struct tail_check tails = quad_tails(observable, true);
    const struct arena_mark mark = arena_mark(inference->arena);
    struct observing observing = {observable, arena_doubles(inference->arena, count)};
    parallel_for(&(struct threads){.jobs = inference->threads->jobs}, count, observe_run, &observing,
                 inference->arena);
    result = sampled_result(observable, &tails, observing.coordinate);
    arena_release(inference->arena, mark);
    return result;
}
