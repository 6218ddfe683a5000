/* Birnbaum and Saunders (1969). As the shape grows, half the units go to one end of time. */
#include "law/family.h"

static const struct family half_never_fail = {
    .name = "defective Levy",
    .parameter = {{"scale", PARAMETER_SCALE}},
    .law = "cdf:pnorm(-sqrt(scale/t))",
    .one_peak = true,
};

static const struct family half_fail_at_once = {
    .name = "censored root-normal",
    .parameter = {{"scale", PARAMETER_SCALE}},
    .law = "cdf:pnorm(sqrt(t/scale))",
    .one_peak = true,
};

const struct family family_birnbaum_saunders = {
    .name = "birnbaum-saunders",
    .title = "Birnbaum-Saunders",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "cdf:pnorm(2*sinh(log(t/scale)/2)/shape)",
    .quantile = "scale*exp(-2*asinh(shape*qnormlog(-h)/2))",
    .mean = "scale*(1 + shape^2/2)",
    .concentrates = true,
    .limit = {{&half_never_fail, .parameter = 0, .direction = {1, 1}},
              {&half_fail_at_once, .parameter = 0, .direction = {1, -1}}},
};
