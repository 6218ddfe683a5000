#include "bayes/tails/tail_check.h"

#include "num/logspace.h"

/* What the tails that no draw reaches may supply: of the spread to an estimate, and of the variance. */
#define UNSEEN_ESTIMATE 0.03
#define UNSEEN_VARIANCE 0.1

/* A mean as a sum over the decades of mass, in logarithms. */
struct decade_series {
    double size[DECADES]; /* of what is averaged, at the further extreme */
    double start;         /* what the sum begins with */
    double sensitivity;   /* of the figure, to the logarithm of the sum */
};

static double log_term(double size, double decade)
{
    return size + log(M_LN10) - M_LN10 * decade;
}

static double log_sum(const struct decade_series *series, int first, int end)
{
    double sum = -INFINITY;
    for (int k = first; k < end; k++)
        sum = series->size[k] < INFINITY ? log_add(sum, log_term(series->size[k], k)) : INFINITY;
    return sum;
}

/* The share by which the figure moves when a term joins the decades before `end`. */
static double shift_by(const struct decade_series *series, double term, int end)
{
    if (isinf(term))
        return term > 0 ? INFINITY : 0;
    return series->sensitivity * log_one_plus_exp(term - log_add(series->start, log_sum(series, 1, end)));
}

static double distance_at(const struct rough_quantiles *rough, const struct loss *loss,
                          const struct range *range, int side, int decade)
{
    const double own = rough->coordinate[side][decade];
    return own == rough->typical
               ? 0
               : loss_argument(loss, range, own) - loss_argument(loss, range, rough->typical);
}

static double spread_of(const struct rough_quantiles *rough, const struct loss *loss,
                        const struct range *range)
{
    return (distance_at(rough, loss, range, 1, 1) - distance_at(rough, loss, range, 0, 1)) / 2;
}

static double log_size_at(const struct rough_quantiles *rough, const struct loss *loss,
                          const struct range *range, int side, int decade)
{
    const double size = loss_log_size(loss, distance_at(rough, loss, range, side, decade));
    return isnan(size) ? INFINITY : size;
}

/* The figure is judged against `yardstick`, in the units of the loss's argument. */
static struct decade_series series_of_estimate(const struct rough_quantiles *rough, const struct loss *loss,
                                               const struct range *range, double yardstick)
{
    struct decade_series series = {.start = log(yardstick), .sensitivity = 1};
    if (loss_is_exponential(loss)) {
        const double exponent = fabs(loss->constant * yardstick);
        series = (struct decade_series){.start = log(smaller(1, exponent)),
                                        .sensitivity = smaller(1, 1 / exponent)};
    }
    for (int k = 0; k < DECADES; k++)
        series.size[k] = larger(log_size_at(rough, loss, range, 0, k), log_size_at(rough, loss, range, 1, k));
    return series;
}

static struct decade_series series_of_variance(const struct rough_quantiles *rough, const struct range *range)
{
    struct decade_series series = series_of_estimate(rough, &(struct loss){LOSS_SQUARED, 0}, range, 0);
    for (int k = 0; k < DECADES; k++)
        series.size[k] *= 2;
    return series;
}

/* Of the estimate, in the units of the loss's argument. Linex may pull it far from the typical value. */
static double size_of_estimate(const struct rough_quantiles *rough, const struct loss *loss,
                               const struct range *range)
{
    if (loss->kind == LOSS_ENTROPY)
        return 1;
    const int side = loss->constant < 0;
    int heaviest = 0;
    for (int k = 1; k <= AT_CUT && loss->kind == LOSS_LINEX; k++)
        if (log_term(log_size_at(rough, loss, range, side, k), k) >
            larger(0, log_term(log_size_at(rough, loss, range, side, heaviest), heaviest)))
            heaviest = k;
    const double estimate =
        heaviest ? range_value(range, rough->coordinate[side][heaviest]) + heaviest * M_LN10 / loss->constant
                 : range_value(range, rough->typical);
    return fabs(estimate) + (range->low < 0 ? spread_of(rough, loss, range) : 0);
}

/* Even if the quantile at the cut is decades off. */
static bool is_surely_stable(const struct decade_series *series, double tolerance)
{
    return shift_by(series, log_term(series->size[PAST_CUT], AT_CUT), SHORT_OF_CUT) < tolerance / 2;
}

static bool is_surely_unstable(const struct decade_series *series)
{
    return shift_by(series, log_term(series->size[SHORT_OF_CUT], AT_CUT), SHORT_OF_CUT + 1) >
           REMOTE_TOLERANCE;
}

/* As a marginal would find it, if the rough quantiles were right. */
static enum stability stability_of(const struct decade_series *series, double tolerance,
                                   double remote_tolerance)
{
    int best = AT_CUT;
    for (int k = AT_CUT; k < DECADES; k++)
        best = log_term(series->size[k], k) < log_term(series->size[best], best) ? k : best;
    const double doubt = shift_by(series, log_term(series->size[best], best - 0.5), best);
    const double remote = shift_by(series, log_sum(series, AT_CUT, best + 1), AT_CUT);
    return doubt == INFINITY                                ? MOMENT_INFINITE
           : doubt > tolerance || remote > remote_tolerance ? MOMENT_UNSTABLE
                                                            : MOMENT_STABLE;
}

struct tail_check tails_rough(const struct observable *observable)
{
    const struct loss *loss = &observable->inference->report.loss;
    const struct range *range = observable->range;
    struct tail_check tails = {.rough = rough_quantiles_of(observable)};
    const struct rough_quantiles *rough = &tails.rough;
    const struct decade_series estimate =
        series_of_estimate(rough, loss, range, size_of_estimate(rough, loss, range));
    const struct decade_series variance = series_of_variance(rough, range);
    tails.status = (struct moment_status){stability_of(&estimate, ESTIMATE_TOLERANCE, REMOTE_TOLERANCE),
                                          stability_of(&variance, VARIANCE_TOLERANCE, INFINITY)};
    if (loss->kind != LOSS_ABSOLUTE && !isfinite(loss_argument(loss, range, rough->typical)))
        tails.status.estimate = MOMENT_INFINITE;
    tails.is_estimate_sure = loss->kind == LOSS_ABSOLUTE ||
                             (tails.status.estimate == MOMENT_STABLE
                                  ? is_surely_stable(&estimate, ESTIMATE_TOLERANCE) && rough->is_reliable
                                  : is_surely_unstable(&estimate) && rough->decades > SHORT_OF_CUT &&
                                        (rough->is_reliable || loss->kind == LOSS_SQUARED));
    tails.is_variance_sure = tails.status.variance != MOMENT_STABLE ||
                             (is_surely_stable(&variance, VARIANCE_TOLERANCE) && rough->is_reliable);
    return tails;
}

static enum stability stability_beyond(const struct decade_series *series, int decade, double tolerance)
{
    return shift_by(series, log_sum(series, decade, AT_CUT + 1), decade) > tolerance ? MOMENT_UNSTABLE
                                                                                     : MOMENT_STABLE;
}

struct moment_status tails_beyond_draws(const struct tail_check *tails, const struct observable *observable,
                                        double draws)
{
    const struct loss *loss = &observable->inference->report.loss;
    const struct rough_quantiles *rough = &tails->rough;
    struct decade_series estimate =
        series_of_estimate(rough, loss, observable->range, spread_of(rough, loss, observable->range));
    estimate.sensitivity = larger(0.3, estimate.sensitivity); /* the draws must see most of any sum */
    const struct decade_series variance = series_of_variance(rough, observable->range);
    const int decade = (int)lround(log10(larger(1000, draws)) + 0.5);
    return (struct moment_status){stability_beyond(&estimate, decade, UNSEEN_ESTIMATE),
                                  stability_beyond(&variance, decade, UNSEEN_VARIANCE)};
}
