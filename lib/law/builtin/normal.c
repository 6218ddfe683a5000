#include "law/family.h"

const struct family family_normal = {
    .name = "normal",
    .title = "normal",
    .parameter = {{"mean", PARAMETER_LOCATION}, {"sd", PARAMETER_SCALE}},
    .law = "cdf:pnorm((t-mean)/sd)",
    .quantile = "mean - sd*qnormlog(-h)",
    .mean = "mean",
    .whole_line = true,
    .concentrates = true,
    .one_peak = true,
};
