/* The extended power Lindley and its special cases. z = beta * t^alpha is a mixture of a standard
 * exponential and, with weight w = theta / (theta + beta), a gamma of shape 2. */
#include "law/family.h"

#define WEIGHTS "w = exp(-log1pexp(log(beta/theta))); v = exp(-log1pexp(log(theta/beta)));"

/* The cumulative hazard is z - ln(1 + w z), which cancels for small z unless expanded. */
#define MIXTURE                                                                                              \
    .law = "cumhaz:v*z + below(y-0.01, y*y*(1/2-y*(1/3-y*(1/4-y*(1/5-y*(1/6-y*(1/7-y*(1/8-y/9))))))), "      \
           "y-log1pexp(log(y)))",                                                                            \
    .log_density = "log(alpha*z/t) + log(v + y) - z",                                                        \
    .mean = "exp(lgamma(1+1/alpha))*(1 + w/alpha)/beta^(1/alpha)"

/* An even mixture is about a fifth steeper than its Weibull part. */
static void start(const struct hazard_line *line, double *coordinate)
{
    const double alpha = line->slope / 1.2;
    coordinate[0] = log(alpha);
    coordinate[1] = coordinate[2] = line->log_cumhaz + 0.5 - alpha * line->x;
}

const struct family family_epl = {
    .name = "epl",
    .title = "extended power Lindley",
    .parameter = {{"alpha", PARAMETER_SHAPE}, {"beta", PARAMETER_RATE}, {"theta", PARAMETER_ODDS}},
    .where = WEIGHTS "z = exp(log(beta) + alpha*x); y = w*z",
    MIXTURE,
    .concentrates = true,
    .one_peak = true,
    .start = start,
};

const struct family family_power_lindley = {
    .name = "power-lindley",
    .title = "power Lindley",
    .parameter = {{"alpha", PARAMETER_SHAPE}, {"beta", PARAMETER_RATE}},
    .where = "theta = 1;" WEIGHTS "z = exp(log(beta) + alpha*x); y = w*z",
    MIXTURE,
    .concentrates = true,
    .start = start,
};

const struct family family_lindley2 = {
    .name = "lindley2",
    .title = "two-parameter Lindley",
    .parameter = {{"beta", PARAMETER_RATE}, {"theta", PARAMETER_ODDS}},
    .where = "alpha = 1;" WEIGHTS "z = beta*t; y = w*z",
    MIXTURE,
    .one_peak = true,
};

const struct family family_lindley = {
    .name = "lindley",
    .title = "Lindley",
    .parameter = {{"beta", PARAMETER_RATE}},
    .where = "alpha = 1; theta = 1;" WEIGHTS "z = beta*t; y = w*z",
    MIXTURE,
    .one_peak = true,
};
