#include "law/family.h"

static void start(const struct hazard_line *line, double *coordinate)
{
    coordinate[0] = line->x - line->log_cumhaz / line->slope;
    coordinate[1] = -log(line->slope);
}

const struct family family_sev = {
    .name = "sev",
    .title = "smallest extreme value",
    .parameter = {{"location", PARAMETER_LOCATION}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:exp((t-location)/scale)",
    .quantile = "location + scale*log(h)",
    .mean = "location + scale*digamma(1)",
    .whole_line = true,
    .concentrates = true,
    .one_peak = true,
    .straight = true,
    .start = start,
};
