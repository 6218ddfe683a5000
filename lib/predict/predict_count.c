/* The predictive law of the number of survivors that fail within a horizon. */
#include "predict/predictive.h"

#include "bayes/sampling/diagnostics.h"
#include "num/logspace.h"
#include "predict/failure_count.h"

enum { SCAN = 8 };

static double expected_toll(const void *exposure, const struct member *member)
{
    return toll_cumulants(exposure, member).mean;
}

/* Nodes that are close enough for the number's law to pass smoothly from one to the next. */
static struct lattice lattice_for_count(const struct forecast *forecast, const struct exposure *exposure)
{
    static const double most_outer[] = {1, 1, 4, 1.5}, most_inner[] = {1, 2000, 40, 5}; /* by dimension */
    const struct posterior *posterior = &forecast->part->posterior;
    const struct variation variation = posterior_variation(forecast, expected_toll, exposure);
    const double blur = variation.spread / sqrt(toll_cumulants(exposure, &forecast->typical).variance + 1e-9);
    /* With few failures the mode says little about the rest, and the nodes are cheap. Kinks need all. */
    const double least = posterior->has_kinks ? INFINITY : posterior->model->mass < 200 ? 3 : 1;
    const double needed = larger(least, 1.2 * hypot(0.5, blur));
    const double thrift = 1 + (double)(posterior->points + 10 * exposure->now.count) / 1e5;
    const double fineness[] = {clamp(most_outer[posterior->size] / thrift, 1, needed),
                               clamp(most_inner[posterior->size] / sqrt(thrift), 1, needed)};
    const struct space space = posterior_space(posterior);
    const size_t innermost = space.kinks ? (size_t)ffs((int)space.kinks) - 1 : variation.steepest;
    return nest_lattice(&space, innermost, fineness, forecast->inquiry->arena);
}

struct tolls {
    const struct mixture *mixture;
    struct toll *of;
    double most;
};

static double at_most(const struct tolls *tolls, double number)
{
    double sum = 0;
    for (size_t i = 0; i < tolls->mixture->count && number >= 0; i++)
        sum += tolls->mixture->weight[i] * toll_at_most(&tolls->of[i], number);
    return number >= tolls->most ? 1 : sum;
}

/* The least number at which the distribution function reaches p. */
static double quantile(const struct tolls *tolls, double p)
{
    double below = -1, reached = tolls->most;
    while (reached - below > 1) {
        const double middle = floor((below + reached) / 2);
        if (middle == below || middle == reached)
            break;
        *(at_most(tolls, middle) >= p - 1e-13 ? &reached : &below) = middle;
    }
    return reached;
}

/* The length of the interval that begins at `lower`, counting only the part of the last number that it needs.
 */
static double length_from(const struct tolls *tolls, double lower, double level, double *upper)
{
    const double wanted = at_most(tolls, lower - 1) + level;
    *upper = quantile(tolls, wanted);
    const double top = at_most(tolls, *upper);
    return wanted > 1 ? INFINITY : *upper - lower - (top - wanted) / (top - at_most(tolls, *upper - 1));
}

/* Scans the lower ends that are possible, ever more closely round the best. */
static void shortest_ends(const struct tolls *tolls, double level, struct result *result)
{
    double from = quantile(tolls, 1e-9), to = quantile(tolls, 1 - level), least = INFINITY;
    for (bool is_done = false; !is_done;) {
        const double stride = larger(1, ceil((to - from) / SCAN));
        for (int i = 0; i <= SCAN && from + i * stride <= to; i++) {
            double upper = 0;
            const double length = length_from(tolls, from + i * stride, level, &upper);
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
static struct result how_many(struct exposure *exposure, const struct mixture *mixture,
                              const struct report *report, double *means, struct arena *arena)
{
    const struct tolls tolls = {mixture, arena_take(arena, mixture->count, sizeof(struct toll)),
                                exposure->survivors->total};
    double mean = 0, variance = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        tolls.of[i] = toll_law(exposure, &mixture->member[i], arena);
        means[i] = tolls.of[i].mean;
        mean += mixture->weight[i] * means[i];
    }
    if (exposure->work <= 0 || mixture->count == 0)
        return result_empty(FLAG_NO_CONVERGENCE,
                            mixture->count ? "the system is too large, or its loads too unequal, "
                                             "to count its failures; try next:K"
                                           : "the posterior could not be integrated; try firmer priors");
    for (size_t i = 0; i < mixture->count; i++)
        variance += mixture->weight[i] * (tolls.of[i].variance + square(tolls.of[i].mean - mean));
    const struct confidence *confidence = &report->confidence;
    struct result result = result_empty(FLAG_OK, NULL);
    result.estimate = report->loss.kind == LOSS_ABSOLUTE ? quantile(&tolls, 0.5) : mean;
    result.se = sqrt(variance);
    if (report->shortest && confidence->side == SIDE_TWO) {
        shortest_ends(&tolls, confidence->level, &result);
    } else {
        result.lower = confidence->side == SIDE_UPPER ? 0 : quantile(&tolls, confidence->tail);
        result.upper = confidence->side == SIDE_LOWER ? tolls.most : quantile(&tolls, 1 - confidence->tail);
    }
    judge_integration(mixture->error, &result);
    return result;
}

struct result predict_count(const struct forecast *forecast)
{
    const struct question *question = forecast->question;
    struct arena *arena = forecast->inquiry->arena;
    const struct draws *draws = forecast->part && forecast->part->draws.point ? &forecast->part->draws : NULL;
    struct exposure exposure =
        exposure_new(forecast->typical.law, question->survivors, question->future->horizon, arena);
    struct lattice lattice = {0};
    if (forecast->part) {
        exposure_pool(&exposure, &forecast->typical);
        /* Each draw gives the number's whole law, so one chain will do. */
        lattice = draws ? (struct lattice){chain_start(draws->count, draws->chains, 1), draws->point, NULL, 0}
                        : lattice_for_count(forecast, &exposure);
    }
    const struct mixture mixture = mixture_of_points(forecast, &lattice);
    double *means = arena_doubles(arena, mixture.count);
    struct result result = how_many(&exposure, &mixture, &forecast->inquiry->report, means, arena);
    if (draws)
        chains_judge(means, mixture.count, 2, &result, arena);
    return result;
}
