#include "fit/result.h"

#include "num/special.h"

const char *const flag_name[FLAGS] = {"ok",       "boundary", "no-mle",  "no-convergence",
                                      "improper", "low-ess",  "unstable"};

struct confidence confidence_at(double level, enum side side)
{
    const double tail = side == SIDE_TWO ? (1 - level) / 2 : 1 - level;
    return (struct confidence){level, side, tail, -normal_quantile(tail)};
}

void confidence_open_end(const struct confidence *confidence, const struct range *range,
                         struct result *result)
{
    if (confidence->side == SIDE_LOWER)
        result->upper = isnan(result->lower) ? NAN : range->high;
    if (confidence->side == SIDE_UPPER)
        result->lower = isnan(result->upper) ? NAN : range->low;
}

void wald_interval(const struct confidence *confidence, const struct range *range, struct result *result)
{
    result->lower = result->estimate - confidence->z * result->se;
    result->upper = result->estimate + confidence->z * result->se;
    confidence_open_end(confidence, range, result);
}

struct range log_wald_range(const struct range *range)
{
    return range->link == LINK_SURVIVAL ? range_between(0, 1) : *range;
}

void log_wald_interval(const struct confidence *confidence, const struct range *range, struct result *result)
{
    const struct range working = log_wald_range(range);
    const double centre = range_coordinate(&working, result->estimate);
    if (isinf(centre) && result->se >= 0)
        result_doubt(result, FLAG_UNSTABLE,
                     "an estimate was rounded to the edge of its range; give censor-ci the sample itself");
    const double reach =
        result->se == 0 ? 0 : confidence->z * result->se / range_taylor(&working, centre).first;
    result->lower = range_value(&working, centre - reach);
    result->upper = range_value(&working, centre + reach);
    confidence_open_end(confidence, range, result);
}
