/* Families that serve only as the limits of others. */
#include "law/family.h"

const struct family family_pareto = {
    .name = "Pareto",
    .parameter = {{"edge", PARAMETER_EARLIEST}, {"shape", PARAMETER_SHAPE}},
    .law = "cumhaz:shape*below(edge-x, x-edge, 0)",
    .log_density = "below(x-edge, log(0), log(shape) - x - shape*(x-edge))",
    .quantile = "exp(edge + h/shape)",
    .mean = "exp(edge)*below(1-shape, shape/(shape-1), -log(0))",
    .concentrates = true,
    .one_peak = true,
};

const struct family family_power_function = {
    .name = "power-function",
    .parameter = {{"edge", PARAMETER_LATEST}, {"shape", PARAMETER_SHAPE}},
    .law = "cdf:exp(shape*below(x-edge, x-edge, 0))",
    .log_density = "below(edge-x, log(0), log(shape) - x + shape*(x-edge))",
    .quantile = "exp(edge + log1mexp(-h)/shape)",
    .mean = "exp(edge)*shape/(shape+1)",
    .concentrates = true,
    .one_peak = true,
};
