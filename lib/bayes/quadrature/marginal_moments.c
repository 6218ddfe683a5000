/* A marginal's estimate and standard deviation, and how far they depend on where its tails are cut. */
#include "bayes/quadrature/marginal.h"

#include "num/logspace.h"

#include <float.h>

/* In powers of e from the median. An edge beyond it is only where the arithmetic gave out. */
#define FARTHEST_EDGE 30.0

/* A quantity's distance from a typical value, under a loss or as a square. */
struct deviation {
    const struct gauge *gauge;
    const struct loss *loss;
    double typical, unit;      /* for the square */
    double argument, log_unit; /* for the loss */
};

static double distance_at(const struct deviation *deviation, double x)
{
    return gauge_argument(deviation->gauge, deviation->loss, x) - deviation->argument;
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
    return square((gauge_value(deviation->gauge, x) - deviation->typical) / deviation->unit) *
           exp(log_weight);
}

static struct mean mean_of(const struct marginal *marginal, weighted_function *function,
                           const struct deviation *deviation)
{
    struct mean mean = curve_mean(&marginal->curve, function, deviation);
    mean.value *= marginal_share_in_curve(marginal);
    for (int end = 0; end < 2; end++)
        if (marginal->atom[end] > 0)
            mean.value += function(deviation, end ? INFINITY : -INFINITY, log(marginal->atom[end]));
    return mean;
}

static enum footing footing_of(const struct mean *mean, double shift, double allowed)
{
    return fabs(shift) <= allowed && allowed < INFINITY ? FOOTING_FIRM
           : mean->diverges || !isfinite(mean->value)   ? FOOTING_INFINITE
                                                        : FOOTING_LOOSE;
}

static double log_term_at(const struct curve *curve, const struct deviation *deviation, double x)
{
    return curve_log_density(curve, x) + log_size_at(deviation, x);
}

/* Among the knots from `first` to `last`, and then between the best one's neighbours. */
static double log_peak_between(const struct curve *curve, const struct deviation *deviation, size_t first,
                               size_t last)
{
    double peak = -INFINITY, low = 0, high = 0;
    for (size_t i = first; i <= last; i++) {
        const double term = curve->cell[i].coefficient[0] + log_size_at(deviation, curve->cell[i].x);
        if (term > peak) {
            peak = term;
            low = curve->cell[i - (i > first)].x;
            high = curve->cell[i + (i < last)].x;
        }
    }
    for (int i = 0; i < 40 && peak > LARGEST_TERM; i++) {
        const double third = (high - low) / 3;
        const double below = log_term_at(curve, deviation, low + third),
                     above = log_term_at(curve, deviation, high - third);
        peak = larger(larger(peak, below), above);
        low += below < above ? third : 0;
        high -= below < above ? 0 : third;
    }
    return peak;
}

/* The logarithm of an exponential loss's largest term. A tail beyond the cut counts only if it converges. */
static double log_peak_term(const struct curve *curve, const struct deviation *deviation)
{
    const double anywhere = log_peak_between(curve, deviation, 0, curve->cells);
    bool converges = true;
    for (int end = 0; end < 2; end++)
        converges = converges &&
                    (curve->has_edge[end] ||
                     log_term_at(curve, deviation, curve->cell[end ? curve->cells : 0].x) < anywhere - 20);
    return converges ? anywhere
                     : log_peak_between(curve, deviation, curve_cell_of_share(curve, TAIL_CUT),
                                        curve_cell_of_share(curve, 1 - TAIL_CUT) + 1);
}

static enum footing set_estimate(const struct marginal *marginal, struct deviation deviation,
                                 struct mean plain, double spread, struct result *result)
{
    const struct loss *loss = deviation.loss;
    if (loss_is_exponential(loss)) {
        const double peak = log_peak_term(&marginal->curve, &deviation);
        deviation.log_unit = peak > LARGEST_TERM && peak < INFINITY ? peak : 0;
    }
    const struct mean mean = loss_is_exponential(loss) ? mean_of(marginal, transformed, &deviation) : plain;
    const double typical = deviation.argument, log_unit = deviation.log_unit;
    const bool is_too_narrow =
        log_unit > 0 && !(mean.value > 0); /* the peak, whose height then serves alone */
    result->estimate = loss_estimate(loss, typical, is_too_narrow ? 1 : mean.value, log_unit);
    const double shift = loss_estimate(loss, typical, mean.value + mean.doubt, log_unit) - result->estimate;
    const double remote = loss_estimate(loss, typical, mean.value - mean.remote, log_unit) - result->estimate;
    const bool may_be_zero = marginal->gauge.range.low < 0 && loss->kind != LOSS_ENTROPY;
    const double size = fabs(result->estimate) + (may_be_zero ? spread : 0);
    const bool has_underflowed = is_too_narrow || (loss->kind == LOSS_ENTROPY && size < DBL_MIN);
    return fabs(remote) <= REMOTE_TOLERANCE * size && !has_underflowed
               ? footing_of(&mean, shift, ESTIMATE_TOLERANCE * size)
               : FOOTING_LOOSE;
}

static struct marginal without_false_edges(struct marginal marginal)
{
    struct curve *curve = &marginal.curve;
    const double middle = curve_quantile(curve, 0.5), width = curve_quantile(curve, 0.75) - middle;
    for (int end = 0; end < 2; end++) {
        const double distance = fabs(curve->cell[end ? curve->cells : 0].x - middle);
        if ((marginal.gauge.range.link == LINK_IDENTITY ? log(distance / width) : distance) > FARTHEST_EDGE)
            curve->has_edge[end] = false;
    }
    return marginal;
}

struct footings marginal_moments(const struct marginal *traced, const struct loss *loss,
                                 struct result *result)
{
    static const struct loss squared_loss = {LOSS_SQUARED, 0};
    const struct marginal marginal = without_false_edges(*traced);
    const double median = marginal_quantile(traced, 0.5), typical = isfinite(median) ? median : 0;
    const double spread = marginal_quantile(traced, 0.75) - marginal_quantile(traced, 0.25);
    const double unit = spread > 1e-100 * fabs(median) && spread > 1e-150 ? spread : 1;
    struct deviation deviation = {&marginal.gauge, &squared_loss, typical, unit, typical, 0};
    const struct mean mean = mean_of(&marginal, transformed, &deviation);
    const struct mean square_mean = mean_of(&marginal, squared, &deviation);
    const double variance = square_mean.value - square(mean.value / unit);
    struct footings footings = {FOOTING_FIRM,
                                footing_of(&square_mean, square_mean.doubt, VARIANCE_TOLERANCE * variance)};
    result->se = unit * sqrt(variance);
    result->estimate = median;
    deviation.loss = loss;
    if (loss->kind == LOSS_ENTROPY)
        deviation.argument = gauge_argument(&marginal.gauge, loss, curve_quantile(&marginal.curve, 0.5));
    if (loss->kind != LOSS_ABSOLUTE)
        footings.estimate = set_estimate(&marginal, deviation, mean, spread, result);
    return footings;
}
