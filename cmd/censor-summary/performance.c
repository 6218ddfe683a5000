#include "performance.h"

static void moments_add(struct power_sums *moments, long double value)
{
    if (moments->count++ == 0)
        moments->origin = value;
    const long double offset = value - moments->origin;
    moments->sum += offset;
    moments->squares += offset * offset;
}

static long double moments_mean(const struct power_sums *moments)
{
    return moments->count > 0 ? moments->origin + moments->sum / moments->count : NAN;
}

static long double moments_sd(const struct power_sums *moments)
{
    const long double spread = moments->squares - moments->sum * moments->sum / moments->count;
    return moments->count > 1 ? sqrtl((spread < 0 ? 0 : spread) / (moments->count - 1)) : NAN;
}

void performance_add(struct performance *performance, const struct result *result)
{
    const double truth = performance->truth;
    performance->reps++;
    if (!isfinite(result->estimate))
        return;
    moments_add(&performance->estimate, result->estimate);
    if (isfinite(truth)) {
        const long double error = (long double)result->estimate - truth;
        moments_add(&performance->squared_error, error * error);
    }
    if (!isnan(result->se)) {
        performance->errors++;
        performance->error_sum += result->se;
    }
    if (!isnan(result->lower) && !isnan(result->upper)) {
        performance->intervals++;
        performance->covering += result->lower <= truth && truth <= result->upper;
        performance->length_sum += result->upper == result->lower ? 0 : result->upper - result->lower;
    }
}

struct figures performance_figures(const struct performance *performance)
{
    const double count = performance->estimate.count, intervals = performance->intervals;
    const bool has_truth = !isnan(performance->truth);
    struct figures figures = {
        .mean = (double)moments_mean(&performance->estimate),
        .bias = (double)(moments_mean(&performance->estimate) - performance->truth),
        .sd = (double)moments_sd(&performance->estimate),
        .mse = isinf(performance->truth) && count > 0 ? INFINITY
                                                      : (double)moments_mean(&performance->squared_error),
        .se = performance->errors > 0 ? (double)(performance->error_sum / performance->errors) : NAN,
        .coverage = has_truth && intervals > 0 ? performance->covering / intervals : NAN,
        .length = intervals > 0 ? (double)(performance->length_sum / intervals) : NAN,
        .mse_mcse = (double)(moments_sd(&performance->squared_error) / sqrt(count)),
    };
    figures.bias_mcse = has_truth ? figures.sd / sqrt(count) : NAN;
    figures.coverage_mcse = sqrt(figures.coverage * (1 - figures.coverage) / intervals);
    return figures;
}
