#include "law/family.h"

const struct family family_rayleigh = {
    .name = "rayleigh",
    .title = "Rayleigh",
    .parameter = {{"scale", PARAMETER_SCALE}},
    .law = "cumhaz:(t/scale)^2/2",
    .quantile = "scale*sqrt(2*h)",
    .mean = "scale*sqrt(pi/2)",
    .one_peak = true,
};
