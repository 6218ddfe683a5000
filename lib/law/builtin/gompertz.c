#include "law/family.h"

const struct family family_gompertz = {
    .name = "gompertz",
    .title = "Gompertz",
    .parameter = {{"shape", PARAMETER_RATE}, {"rate", PARAMETER_RATE}},
    .law = "cumhaz:rate/shape*expm1(shape*t)",
    .quantile = "log1p(h*shape/rate)/shape",
    .concentrates = true,
    .one_peak = true,
    .limit = {{&family_exp, .parameter = 0, .direction = {-1, 0}}},
};
