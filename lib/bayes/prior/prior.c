/* The densities of priors. */
#include "bayes/prior/prior.h"

#include <float.h>

static void add(struct taylor *sum, double factor, struct taylor term)
{
    sum->value += factor * term.value;
    sum->first += factor * term.first;
    sum->second += factor * term.second;
}

static struct taylor log_value(const struct range *range, double coordinate)
{
    if (range_is_positive(range))
        return (struct taylor){coordinate, 1, 0};
    const struct taylor x = range_taylor(range, coordinate);
    if (x.value < DBL_MIN) /* it has lost its digits, and the integrals must be told that it ends here */
        return (struct taylor){NAN, NAN, NAN};
    const double slope = x.first / x.value;
    return (struct taylor){log(x.value), slope, x.second / x.value - slope * slope};
}

static struct taylor exp_of_minus(struct taylor x)
{
    const double value = exp(-x.value);
    return (struct taylor){value, -value * x.first, value * (x.first * x.first - x.second)};
}

static struct taylor squared_score(struct taylor x, double mean, double sd)
{
    const double z = (x.value - mean) / sd, slope = x.first / sd;
    return (struct taylor){z * z, 2 * z * slope, 2 * (slope * slope + z * x.second / sd)};
}

/* The power of x goes in first, since it may cancel the Jacobian exactly. */
static struct taylor log_density_as_named(const struct prior *prior, const struct range *range,
                                          double coordinate)
{
    struct taylor sum = range_log_slope(range, coordinate);
    if (prior->kind == PRIOR_NORMAL)
        add(&sum, -0.5, squared_score(range_taylor(range, coordinate), prior->first, prior->second));
    if (prior->kind != PRIOR_GAMMA && prior->kind != PRIOR_INVGAMMA && prior->kind != PRIOR_LOGNORMAL)
        return sum;
    const struct taylor log_x = log_value(range, coordinate);
    add(&sum, -1, log_x);
    if (prior->kind == PRIOR_LOGNORMAL) {
        add(&sum, -0.5, squared_score(log_x, prior->first, prior->second));
        return sum;
    }
    const bool is_gamma = prior->kind == PRIOR_GAMMA;
    add(&sum, is_gamma ? prior->first : -prior->first, log_x);
    if (prior->second != 0)
        add(&sum, -prior->second, is_gamma ? range_taylor(range, coordinate) : exp_of_minus(log_x));
    return sum;
}

struct taylor prior_log_density(const struct prior *prior, const struct range *range, double coordinate)
{
    const double sign = prior->name.reciprocal ? -1 : 1;
    struct taylor density = log_density_as_named(prior, range, sign * coordinate);
    density.first *= sign;
    return density;
}

static double end_as_named(const struct prior *prior, int direction)
{
    return (direction > 0) != prior->name.reciprocal ? prior->high : prior->low;
}

double prior_end(const struct prior *prior, const struct range *range, int direction)
{
    const double end = range_coordinate(range, end_as_named(prior, direction));
    return prior->name.reciprocal ? -end : end;
}

bool prior_is_open(const struct prior *prior, int direction)
{
    const double end = end_as_named(prior, direction);
    if (prior->kind == PRIOR_NORMAL || prior->kind == PRIOR_LOGNORMAL)
        return false;
    if (prior->kind != PRIOR_GAMMA && prior->kind != PRIOR_INVGAMMA)
        return isinf(end);
    if (end != 0 && !isinf(end))
        return false;
    const bool exponential_rules = isinf(end) == (prior->kind == PRIOR_GAMMA);
    return exponential_rules ? prior->second < 0 || (prior->second == 0 && prior->first >= 0)
                             : prior->first <= 0;
}
