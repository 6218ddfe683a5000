#include "law/family.h"

const struct family family_lev = {
    .name = "lev",
    .title = "largest extreme value",
    .parameter = {{"location", PARAMETER_LOCATION}, {"scale", PARAMETER_SCALE}},
    .law = "cdf:exp(-exp((location-t)/scale))",
    .quantile = "location - scale*below(40-h, -h, log(-log1mexp(-h)))",
    .mean = "location - scale*digamma(1)",
    .whole_line = true,
    .concentrates = true,
    .one_peak = true,
};
