#include "family/family.h"

const struct family family_sev = {
    .name = "sev",
    .title = "smallest extreme value",
    .parameter = {{"location", PARAMETER_LOCATION}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:exp((t-location)/scale)",
    .quantile = "location + scale*log(h)",
    .mean = "location + scale*digamma(1)",
    .whole_line = true,
    .concentrates = true,
};
