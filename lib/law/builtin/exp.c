#include "law/family.h"

static void start(const struct hazard_line *line, double *coordinate)
{
    coordinate[0] = line->x - line->log_cumhaz;
}

const struct family family_exp = {
    .name = "exp",
    .title = "exponential",
    .parameter = {{"scale", PARAMETER_SCALE}},
    .law = "cumhaz:t/scale",
    .quantile = "scale*h",
    .mean = "scale",
    .reciprocal = "rate",
    .one_peak = true,
    .linear_cumhaz = true,
    .start = start,
};
