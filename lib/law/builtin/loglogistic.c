#include "law/family.h"

const struct family family_loglogistic = {
    .name = "loglogistic",
    .title = "log-logistic",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:log(1+(t/scale)^shape)",
    .quantile = "scale*expm1(h)^(1/shape)",
    .mean = "scale*below(1-shape, pi/shape/sin(pi/shape), -log(0))",
    .concentrates = true,
    .one_peak = true,
};
