/* Mudholkar and Srivastava (1993). */
#include "law/family.h"

const struct family family_exp_weibull = {
    .name = "exp-weibull",
    .title = "exponentiated Weibull",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}, {"power", PARAMETER_SHAPE}},
    .law = "cdf:(1-exp(-(t/scale)^shape))^power",
    .quantile = "scale*(-log1mexp(log1mexp(-h)/power))^(1/shape)",
    .concentrates = true,
    .limit = {{&family_frechet, .parameter = 2, .direction = {-1, -1, 1}},
              {&family_power_function, .parameter = 2, .direction = {1, 0, -1}}},
};
