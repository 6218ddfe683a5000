#include "law/family.h"

const struct family family_burr12 = {
    .name = "burr12",
    .title = "Burr XII",
    .parameter = {{"c", PARAMETER_SHAPE}, {"k", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "sf:(1+(t/scale)^c)^-k",
    .quantile = "scale*expm1(h/k)^(1/c)",
    /* scale Gamma(1 + 1/c) Gamma(k - 1/c) / Gamma(k), in a form that does not cancel for huge k */
    .mean = "scale/k^(1/c)*below(1-c*k, exp(lgamma(1+1/c) + (k-1/c)*log1p(-1/c/k) + 1/c"
            " + lgammapeak(k) - lgammapeak(k-1/c)), -log(0))",
    .concentrates = true,
    .limit = {{&family_weibull, .parameter = 1, .direction = {0, 1, 1}},
              {&family_pareto, .parameter = 1, .direction = {1, -1, 0}}},
};
