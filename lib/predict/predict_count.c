#include "predict/predict_count.h"

#include "bayes/quadrature/posterior_integral.h"
#include "num/logspace.h"

enum { SCAN = 8 };

static double expected_toll(const void *exposure, const struct member *member)
{
    return toll_cumulants(exposure, member).mean;
}

struct mixture how_many_mixture(const struct exposure *exposure, const struct posterior *posterior,
                                size_t row, struct arena *arena)
{
    static const double most_outer[] = {1, 1, 4, 1.5}, most_inner[] = {1, 2000, 40, 5}; /* by dimension */
    const struct member member = posterior_at(posterior, posterior->mode, row);
    const struct variation variation = posterior_variation(posterior, row, expected_toll, exposure);
    const double blur = variation.spread / sqrt(toll_cumulants(exposure, &member).variance + 1e-9);
    /* With few failures the mode says little about the rest, and the nodes are cheap. Kinks need all. */
    const double least = posterior->has_kinks ? INFINITY : posterior->model->mass < 200 ? 3 : 1;
    const double needed = larger(least, 1.2 * hypot(0.5, blur));
    const double thrift = 1 + (double)(posterior->points + 10 * exposure->now.count) / 1e5;
    const double fineness[] = {clamp(most_outer[posterior->size] / thrift, 1, needed),
                               clamp(most_inner[posterior->size] / sqrt(thrift), 1, needed)};
    const struct space space = posterior_space(posterior);
    const struct lattice lattice = nest_lattice(
        &space, space.kinks ? (size_t)ffs((int)space.kinks) - 1 : variation.steepest, fineness, arena);
    return mixture_of_points(posterior, row, &lattice, arena);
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

struct result how_many(struct exposure *exposure, const struct mixture *mixture, const struct report *report,
                       double *means, struct arena *arena)
{
    const struct tolls tolls = {mixture, arena_take(arena, mixture->count, sizeof(struct toll)),
                                exposure->survivors->total};
    double mean = 0, variance = 0;
    for (size_t i = 0; i < mixture->count; i++) {
        const struct member member = mixture_member(mixture, i);
        tolls.of[i] = toll_law(exposure, &member, arena);
        mean += mixture->weight[i] * tolls.of[i].mean;
        if (means)
            means[i] = tolls.of[i].mean;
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
