#include "law/family.h"

const struct family family_logistic = {
    .name = "logistic",
    .title = "logistic",
    .parameter = {{"location", PARAMETER_LOCATION}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:log(1+exp((t-location)/scale))",
    .quantile = "location + scale*log(expm1(h))",
    .mean = "location",
    .whole_line = true,
    .concentrates = true,
    .one_peak = true,
};
