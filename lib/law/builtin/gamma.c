#include "law/family.h"

const struct family family_gamma = {
    .name = "gamma",
    .title = "gamma",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"rate", PARAMETER_RATE}},
    .law = "cdf:pgamma(rate*t, shape)",
    .mean = "shape/rate",
    .rate_stretches = true,
    .concentrates = true,
    .one_peak = true,
};
