#include "infer/result.h"

#include "num/special.h"

const char *const flag_name[FLAGS] = {"ok",       "boundary", "no-mle",  "no-convergence",
                                      "improper", "low-ess",  "unstable"};

struct confidence confidence_at(double level, enum side side)
{
    const double tail = side == SIDE_TWO ? (1 - level) / 2 : 1 - level;
    return (struct confidence){level, side, tail, -normal_quantile(tail)};
}

void confidence_open_end(const struct confidence *confidence, const struct scale *scale,
                         struct result *result)
{
    if (confidence->side == SIDE_LOWER)
        result->upper = isnan(result->lower) ? NAN : scale->high;
    if (confidence->side == SIDE_UPPER)
        result->lower = isnan(result->upper) ? NAN : scale->low;
}

void wald_interval(const struct confidence *confidence, const struct scale *scale, struct result *result)
{
    result->lower = result->estimate - confidence->z * result->se;
    result->upper = result->estimate + confidence->z * result->se;
    confidence_open_end(confidence, scale, result);
}

struct scale log_wald_scale(const struct scale *scale)
{
    return scale->link == LINK_SURVIVAL ? scale_of_range(0, 1) : *scale;
}

void log_wald_interval(const struct confidence *confidence, const struct scale *scale, struct result *result)
{
    const struct scale working = log_wald_scale(scale);
    const double centre = scale_coordinate(&working, result->estimate);
    if (isinf(centre) && result->se >= 0)
        result_doubt(result, FLAG_UNSTABLE,
                     "an estimate was rounded to the edge of its range; give censor-ci the sample itself");
    const double reach =
        result->se == 0 ? 0 : confidence->z * result->se / scale_taylor(&working, centre).first;
    result->lower = scale_value(&working, centre - reach);
    result->upper = scale_value(&working, centre + reach);
    confidence_open_end(confidence, scale, result);
}
