#include "law/family.h"

const struct family family_frechet = {
    .name = "frechet",
    .title = "Frechet",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "cdf:exp(-(t/scale)^-shape)",
    .quantile = "scale*(-log1mexp(-h))^(-1/shape)",
    .mean = "scale*below(1-shape, exp(lgamma(1-1/shape)), -log(0))",
    .concentrates = true,
    .one_peak = true,
};
