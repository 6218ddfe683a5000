/* A marginal's estimate and standard deviation, and how far they depend on where its tails are cut. */
#include "bayes/quadrature/marginal.h"

#include "num/logspace.h"

#include <float.h>

/* In powers of e from the median. An edge beyond it is only where the arithmetic gave out. */
#define FARTHEST_EDGE 30.0

/* A quantity's distance from a typical value, under a loss or as a square. */
struct deviation {
    const struct quantity_map *map;
    const struct loss *loss;
    double typical, unit;      /* for the square */
    double argument, log_unit; /* for the loss */
};

static double distance_at(const struct deviation *deviation, double x)
{
    return map_argument(deviation->map, deviation->loss, x) - deviation->argument;
}

static double log_size_at(const struct deviation *deviation, double x)
{
    return loss_log_size(deviation->loss, distance_at(deviation, x));
}

static double transformed(const void *context, double x, double log_weight)
{
    const struct deviation *deviation = context;
    return loss_term(deviation->loss, distance_at(deviation, x), log_weight - deviation->log_unit);
}

static double squared(const void *context, double x, double log_weight)
{
    const struct deviation *deviation = context;
    return square((map_value(deviation->map, x) - deviation->typical) / deviation->unit) * exp(log_weight);
}

static struct spline_mean mean_of(const struct marginal *marginal, weighted_function *function,
                                  const struct deviation *deviation)
{
    struct spline_mean mean = spline_mean(&marginal->spline, function, deviation);
    mean.value *= marginal_share_in_spline(marginal);
    for (int end = 0; end < 2; end++)
        if (marginal->atom[end] > 0)
            mean.value += function(deviation, end ? INFINITY : -INFINITY, log(marginal->atom[end]));
    return mean;
}

static enum stability stability_of(const struct spline_mean *mean, double shift, double allowed)
{
    return fabs(shift) <= allowed && allowed < INFINITY ? MOMENT_STABLE
           : mean->diverges || !isfinite(mean->value)   ? MOMENT_INFINITE
                                                        : MOMENT_UNSTABLE;
}

static double log_term_at(const struct log_spline *spline, const struct deviation *deviation, double x)
{
    return spline_log_density(spline, x) + log_size_at(deviation, x);
}

/* Among the knots from `first` to `last`, and then between the best one's neighbours. */
static double log_peak_between(const struct log_spline *spline, const struct deviation *deviation,
                               size_t first, size_t last)
{
    double peak = -INFINITY, low = 0, high = 0;
    for (size_t i = first; i <= last; i++) {
        const double term = spline->piece[i].coefficient[0] + log_size_at(deviation, spline->knot[i]);
        if (term > peak) {
            peak = term;
            low = spline->knot[i - (i > first)];
            high = spline->knot[i + (i < last)];
        }
    }
    for (int i = 0; i < 40 && peak > LARGEST_TERM; i++) {
        const double third = (high - low) / 3;
        const double below = log_term_at(spline, deviation, low + third),
                     above = log_term_at(spline, deviation, high - third);
        peak = larger(larger(peak, below), above);
        low += below < above ? third : 0;
        high -= below < above ? 0 : third;
    }
    return peak;
}

/* The logarithm of an exponential loss's largest term. A tail beyond the cut counts only if it converges. */
static double log_peak_term(const struct log_spline *spline, const struct deviation *deviation)
{
    const double anywhere = log_peak_between(spline, deviation, 0, spline->pieces);
    bool converges = true;
    for (int end = 0; end < 2; end++)
        converges = converges &&
                    (spline->has_edge[end] ||
                     log_term_at(spline, deviation, spline->knot[end ? spline->pieces : 0]) < anywhere - 20);
    return converges ? anywhere
                     : log_peak_between(spline, deviation, spline_piece_of_share(spline, TAIL_CUT),
                                        spline_piece_of_share(spline, 1 - TAIL_CUT) + 1);
}

static enum stability set_estimate(const struct marginal *marginal, struct deviation deviation,
                                   struct spline_mean plain, double spread, struct result *result)
{
    const struct loss *loss = deviation.loss;
    if (loss_is_exponential(loss)) {
        const double peak = log_peak_term(&marginal->spline, &deviation);
        deviation.log_unit = peak > LARGEST_TERM && peak < INFINITY ? peak : 0;
    }
    const struct spline_mean mean =
        loss_is_exponential(loss) ? mean_of(marginal, transformed, &deviation) : plain;
    const double typical = deviation.argument, log_unit = deviation.log_unit;
    const bool is_too_narrow =
        log_unit > 0 && !(mean.value > 0); /* the peak, whose height then serves alone */
    result->estimate = loss_estimate(loss, typical, is_too_narrow ? 1 : mean.value, log_unit);
    const double shift = loss_estimate(loss, typical, mean.value + mean.doubt, log_unit) - result->estimate;
    const double remote = loss_estimate(loss, typical, mean.value - mean.remote, log_unit) - result->estimate;
    const bool may_be_zero = marginal->map.range.low < 0 && loss->kind != LOSS_ENTROPY;
    const double size = fabs(result->estimate) + (may_be_zero ? spread : 0);
    const bool has_underflowed = is_too_narrow || (loss->kind == LOSS_ENTROPY && size < DBL_MIN);
    /* Linex may pull the estimate so far below the typical value that it is lost in that one's rounding. */
    const bool has_cancelled =
        loss->kind == LOSS_LINEX && 4 * DBL_EPSILON * fabs(typical) > ESTIMATE_TOLERANCE * size;
    return fabs(remote) <= REMOTE_TOLERANCE * size && !has_underflowed && !has_cancelled
               ? stability_of(&mean, shift, ESTIMATE_TOLERANCE * size)
               : MOMENT_UNSTABLE;
}

static struct marginal without_false_edges(struct marginal marginal)
{
    struct log_spline *spline = &marginal.spline;
    const double middle = spline_quantile(spline, 0.5), width = spline_quantile(spline, 0.75) - middle;
    for (int end = 0; end < 2; end++) {
        const double distance = fabs(spline->knot[end ? spline->pieces : 0] - middle);
        if ((marginal.map.range.link == LINK_IDENTITY ? log(distance / width) : distance) > FARTHEST_EDGE)
            spline->has_edge[end] = false;
    }
    return marginal;
}

struct moment_status marginal_moments(const struct marginal *fitted, const struct loss *loss,
                                      struct result *result)
{
    static const struct loss squared_loss = {LOSS_SQUARED, 0};
    const struct marginal marginal = without_false_edges(*fitted);
    const double median = marginal_quantile(fitted, 0.5), typical = isfinite(median) ? median : 0;
    const double spread = marginal_quantile(fitted, 0.75) - marginal_quantile(fitted, 0.25);
    const double unit = spread > 1e-100 * fabs(median) && spread > 1e-150 ? spread : 1;
    struct deviation deviation = {&marginal.map, &squared_loss, typical, unit, typical, 0};
    const struct spline_mean mean = mean_of(&marginal, transformed, &deviation);
    const struct spline_mean square_mean = mean_of(&marginal, squared, &deviation);
    const double variance = square_mean.value - square(mean.value / unit);
    struct moment_status status = {
        MOMENT_STABLE, stability_of(&square_mean, square_mean.doubt, VARIANCE_TOLERANCE * variance)};
    result->se = unit * sqrt(variance);
    result->estimate = median;
    deviation.loss = loss;
    if (loss->kind == LOSS_ENTROPY)
        deviation.argument = map_argument(&marginal.map, loss, spline_quantile(&marginal.spline, 0.5));
    if (loss->kind != LOSS_ABSOLUTE)
        status.estimate = set_estimate(&marginal, deviation, mean, spread, result);
    return status;
}
