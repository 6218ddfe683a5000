#include "family/family.h"

const struct family family_burr12 = {
    .name = "burr12",
    .title = "Burr XII",
    .parameter = {{"c", PARAMETER_SHAPE}, {"k", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "sf:(1+(t/scale)^c)^-k",
    .quantile = "scale*expm1(h/k)^(1/c)",
    .mean = "scale*below(1-c*k, exp(lgamma(k-1/c) + lgamma(1+1/c) - lgamma(k)), -log(0))",
    .concentrates = true,
    .several_peaks = true,
    .limit = {{&family_weibull, .parameter = 1, .direction = 1},
              {&family_pareto, .parameter = 1, .direction = -1}},
};
