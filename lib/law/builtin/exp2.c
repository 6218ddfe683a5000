#include "law/family.h"

static void start(const struct hazard_line *line, double *coordinate)
{
    coordinate[0] = line->x - 1 / line->slope;
    coordinate[1] = -log(line->slope) - line->log_cumhaz;
}

const struct family family_exp2 = {
    .name = "exp2",
    .title = "two-parameter exponential",
    .parameter = {{"location", PARAMETER_EARLIEST}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:below(location-t, t-location, 0)/scale",
    .log_density = "below(t-location, log(0), -log(scale) - (t-location)/scale)",
    .quantile = "location + scale*h",
    .mean = "location + scale",
    .whole_line = true,
    .concentrates = true,
    .one_peak = true,
    .linear_cumhaz = true,
    .start = start,
};
