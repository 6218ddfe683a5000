#include "law/family.h"

const struct family family_lognormal = {
    .name = "lognormal",
    .title = "lognormal",
    .parameter = {{"meanlog", PARAMETER_LOG_TIME}, {"sdlog", PARAMETER_SHAPE}},
    .law = "cdf:pnorm((log(t)-meanlog)/sdlog)",
    .quantile = "exp(meanlog - sdlog*qnormlog(-h))",
    .mean = "exp(meanlog + sdlog^2/2)",
    .concentrates = true,
    .one_peak = true,
};
