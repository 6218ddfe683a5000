#include "law/family.h"

const struct family family_lomax = {
    .name = "lomax",
    .title = "Lomax",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "sf:(1+t/scale)^-shape",
    .quantile = "scale*expm1(h/shape)",
    .mean = "scale*below(1-shape, 1/(shape-1), -log(0))",
    .limit = {{&family_exp, .parameter = 0, .direction = {1, 1}}},
};
