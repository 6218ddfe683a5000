#include "bayes/sampling/results_from_draws.h"

#include "bayes/quadrature/quad.h"
#include "bayes/sampling/chain_diagnostics.h"
#include "bayes/sampling/weight_diagnostics.h"
#include "bayes/weighted_values.h"
#include "num/logspace.h"

#define LARGEST_RHAT 1.01

bool sampling_fits(const struct sampling *sampling, size_t parameters, struct error *error)
{
    return (double)sampling->draws * (double)parameters <= MAX_DRAWS ||
           bad_usage(error, "%zu draws of %zu parameters are past the limit of %.0f in all; lower -N",
                     sampling->draws, parameters, MAX_DRAWS);
}

bool sampled_suits(const struct inquiry *inquiry, struct error *error)
{
    return sampling_fits(&inquiry->sampling, inquiry->analysis->model->size, error);
}

double sampled_coordinate(const struct observable *observable, const struct draws *const *draws, size_t i)
{
    const double *point[2];
    for (size_t k = 0; k < observable->parts; k++)
        point[k] = draws[k]->point + i * observable->inquiry->posterior[observable->part[k]].size;
    return observable->coordinate(observable, point);
}

static double *joint_weights(const struct observable *observable, const struct draws *const *draws)
{
    if (!draws[0]->weight)
        return NULL;
    double *weight = arena_copy(observable->inquiry->arena, draws[0]->weight, draws[0]->count);
    for (size_t i = 0; observable->parts == 2 && i < draws[0]->count; i++)
        weight[i] *= draws[1]->weight[i];
    return weight;
}

static bool any_reaches(const struct posterior *posterior, const struct draws *draws, size_t coefficient,
                        double place)
{
    const double direction = place - posterior->mode[coefficient];
    for (size_t i = 0; i < draws->count; i++)
        if ((draws->point[i * posterior->size + coefficient] - place) * direction >= 0)
            return true;
    return false;
}

static bool misses_any(const struct posterior *posterior, const struct draws *draws,
                       const struct outpost *outpost, size_t count, double least_share)
{
    for (size_t i = 0; i < count; i++)
        if (outpost[i].share > least_share &&
            !any_reaches(posterior, draws, outpost[i].coefficient, outpost[i].point[outpost[i].coefficient]))
            return true;
    return false;
}

/* Draws can agree with one another and still have missed a region that holds mass. */
static bool misses_mass(const struct posterior *posterior, const struct draws *draws,
                        const struct ridge_points *ridges, double least_share)
{
    if (misses_any(posterior, draws, posterior->outpost, posterior->outposts, larger(0.01, least_share)) ||
        misses_any(posterior, draws, ridges->of, ridges->count, least_share))
        return true;
    for (size_t coefficient = 0; posterior->rival && coefficient < posterior->size; coefficient++)
        if (!any_reaches(posterior, draws, coefficient, posterior->rival[coefficient]))
            return true;
    return false;
}

void sampled_judge_mixing(struct result *result)
{
    if (result->rhat > LARGEST_RHAT)
        result_doubt(result, FLAG_LOW_ESS,
                     "the chains disagree (R-hat is over 1.01); take more draws, or use quad");
    if (!(result->ess >= FEWEST_EFFECTIVE))
        result_doubt(result, FLAG_LOW_ESS, "under 400 draws are effective; take more, or use quad");
}

static void judge_coverage(const struct observable *observable, const struct draws *const *draws,
                           const struct tails *tails, struct result *result)
{
    const double tail = observable->inquiry->report.confidence.tail;
    if (result->ess * tail < 1)
        result_doubt(
            result, FLAG_UNSTABLE,
            "the draws are too few to reach the ends of an interval at this level; take more, or use quad");
    for (size_t k = 0; k < observable->parts; k++)
        if (misses_mass(&observable->inquiry->posterior[observable->part[k]], draws[k], &tails->points[k],
                        larger(tail / 10, 25 / result->ess)))
            result_doubt(result, FLAG_UNSTABLE,
                         "the draws never reached a region that holds some of the posterior; use quad, or "
                         "firmer priors");
}

/* Entropy is linex on the logarithms, which the coordinates keep where the values are beyond a double. */
static struct result summarise(const struct observable *observable, const struct cloud *coordinates,
                               struct footings *fringes)
{
    const struct report *report = &observable->inquiry->report;
    struct arena *arena = observable->inquiry->arena;
    const size_t count = coordinates->count;
    struct cloud logs = *coordinates;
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
    struct result result = cloud_result(coordinates, report, observable->range, fringes, arena);
    if (is_lost && flag_has_estimate(result.flag)) {
        const struct report linex = {{LOSS_LINEX, report->loss.constant}, report->confidence, false};
        struct footings own;
        result.estimate = exp(cloud_result(&logs, &linex, observable->range, &own, arena).estimate);
        fringes->estimate = own.estimate;
    }
    return result;
}

/* The test of the tails comes first, since no number of draws would change its flag. */
struct result sampled_result(const struct observable *observable, const struct draws *const *draws,
                             const struct tails *tails, double *coordinate)
{
    static const char too_far[] =
        "the estimate rests on a tail that few draws reach; take more, use quad, or try --loss absolute";
    const struct inquiry *inquiry = observable->inquiry;
    const size_t count = draws[0]->count;
    struct result mixing = result_empty(FLAG_OK, NULL);
    double *weight = joint_weights(observable, draws);
    if (weight) {
        weights_judge(weight, count, &mixing, inquiry->arena);
    } else {
        mixing_of_chains(coordinate, count, draws[0]->chains, &mixing, inquiry->arena);
        sampled_judge_mixing(&mixing);
    }
    const struct cloud cloud = cloud_of_draws(coordinate, weight, count, weight ? mixing.ess : (double)count);
    struct footings fringes;
    struct result result = summarise(observable, &cloud, &fringes);
    result.ess = mixing.ess;
    result.rhat = mixing.rhat;
    if (!flag_has_estimate(result.flag))
        return result;
    if (tails->footings.estimate == FOOTING_FIRM && loss_is_exponential(&inquiry->report.loss) &&
        isinf(result.estimate))
        result_doubt(&result, FLAG_LOW_ESS, too_far);
    footings_judge(tails->footings, &inquiry->report.loss, &result);
    if (mixing.flag != FLAG_OK)
        result_doubt(&result, mixing.flag, mixing.reason);
    footings_judge_reach(tails_beyond_draws(tails, observable, (double)count), FLAG_LOW_ESS, too_far,
                         &result);
    footings_judge_reach(fringes, FLAG_LOW_ESS, too_far, &result);
    judge_coverage(observable, draws, tails, &result);
    return result;
}

struct observing {
    const struct observable *observable;
    const struct draws *const *draws;
    double *coordinate;
};

static void observe_run(void *shared, size_t begin, size_t end, struct arena *arena)
{
    (void)arena;
    const struct observing *observing = shared;
    for (size_t i = begin; i < end; i++)
        observing->coordinate[i] = sampled_coordinate(observing->observable, observing->draws, i);
}

struct result sampled_observe(const struct observable *observable, const struct draws *const *draws,
                              struct tail_work *const *work)
{
    const char *fault = draws[0]->fault ? draws[0]->fault : draws[1]->fault;
    if (fault)
        return result_empty(FLAG_NO_CONVERGENCE, fault);
    const struct inquiry *inquiry = observable->inquiry;
    const struct tails tails = quad_tails(observable, work, true);
    const struct arena_mark mark = arena_mark(inquiry->arena);
    struct observing observing = {observable, draws, arena_doubles(inquiry->arena, draws[0]->count)};
    parallel_for(&(struct threads){.jobs = inquiry->threads->jobs}, draws[0]->count, observe_run, &observing,
                 inquiry->arena);
    const struct result result = sampled_result(observable, draws, &tails, observing.coordinate);
    arena_release(inquiry->arena, mark);
    return result;
}

void sampled_estimate(const struct bayes_method *method, const struct inquiry *inquiry,
                      struct targets targets, struct result *result)
{
    struct draws by_parity[2] = {0};
    struct tail_work work[2] = {0};
    for (size_t i = 0; i < targets.count; i++) {
        const struct observable observable = observable_of_target(inquiry, &targets.of[i]);
        const struct draws *draws[] = {&by_parity[observable.part[0] % 2],
                                       &by_parity[observable.part[1] % 2]};
        if (!observable_exists(&observable, &result[i]))
            continue;
        for (size_t k = 0; k < 2; k++)
            if (draws[k]->count == 0 && !draws[k]->fault)
                method->draw(inquiry, observable.part[k], &by_parity[observable.part[k] % 2]);
        result[i] = sampled_observe(
            &observable, draws,
            (struct tail_work *[]){&work[observable.part[0] % 2], &work[observable.part[1] % 2]});
    }
}
