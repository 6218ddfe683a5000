/* Stacy's family, in the form of Prentice (1974), which passes smoothly through the lognormal at q = 0. */
#include "law/family.h"

const struct family family_gengamma = {
    .name = "gengamma",
    .title = "generalised gamma",
    .parameter = {{"mu", PARAMETER_LOG_TIME}, {"sigma", PARAMETER_SHAPE}, {"q", PARAMETER_SKEW}},
    .where = "w = (x-mu)/sigma; y = log1p(sigma*q)",
    .law = "cdf:exp(logprentice(q, w))",
    .log_density = "prenticeheight(q) - w*w*expremainder(q*w) - log(sigma) - x",
    /* exp(mu) Gamma(k + sigma/q) / Gamma(k) / k^(sigma/q) with k = 1/q^2, in a form that holds at q = 0 */
    .mean = "exp(below(-1-sigma*q, mu + exp(y)*expremainder(-y)*(sigma/(1 + y*expremainder(y)))^2 - y/2"
            " + prenticeheight(q) - prenticeheight(q*exp(-y/2)), -log(0)))",
    .concentrates = true,
    .limit = {{&family_power_function, .parameter = 2, .direction = {0, -1, 1}},
              {&family_pareto, .parameter = 2, .direction = {0, -1, -1}}},
};
