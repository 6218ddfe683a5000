#include "law/family.h"

static void start(const struct guide *guide, double *coordinate)
{
    coordinate[0] = guide->x - guide->log_cumhaz / guide->slope;
    coordinate[1] = -log(guide->slope);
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
    .straight = true,
    .start = start,
};
