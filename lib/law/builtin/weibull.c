#include "law/family.h"
#include "num/vector.h"

enum { SHAPE, SCALE };

static void start(const struct hazard_line *line, double *coordinate)
{
    coordinate[SHAPE] = log(line->slope);
    coordinate[SCALE] = line->x - line->log_cumhaz / line->slope;
}

static void subtract_cumhaz(double shape, const double *coordinate, const struct points *points,
                            struct jet *sum)
{
    double moment[3] = {0};
    vector_tilted_sums(points->x, points->weight, points->count, coordinate[SCALE], shape, moment);
    sum->part[0] -= moment[0];
    if (sum->variables == 0)
        return;
    sum->part[1] -= shape * moment[1];
    sum->part[2] += shape * moment[0];
    sum->part[3] -= shape * (moment[1] + shape * moment[2]);
    sum->part[4] += shape * (moment[0] + shape * moment[1]);
    sum->part[5] -= shape * shape * moment[0];
}

static bool sum_log_survival(const double *coordinate, const struct points *points, struct jet *sum)
{
    subtract_cumhaz(exp(coordinate[SHAPE]), coordinate, points, sum);
    return true;
}

static bool sum_log_density(const double *coordinate, const struct points *points, struct jet *sum)
{
    const double shape = exp(coordinate[SHAPE]), count = points->total;
    const double log_cumhaz = count * shape * (points->mean_x - coordinate[SCALE]);
    subtract_cumhaz(shape, coordinate, points, sum);
    sum->part[0] += count * (coordinate[SHAPE] - points->mean_x) + log_cumhaz;
    if (sum->variables > 0) {
        sum->part[1] += count + log_cumhaz;
        sum->part[2] -= count * shape;
        sum->part[3] += log_cumhaz;
        sum->part[4] -= count * shape;
    }
    return true;
}

static bool times(const double *coordinate, double *values, size_t count)
{
    vector_log(values, values, count);
    vector_affine(values, count, exp(-coordinate[SHAPE]), coordinate[SCALE]);
    vector_exp(values, values, count);
    return true;
}

const struct family family_weibull = {
    .name = "weibull",
    .title = "Weibull",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"scale", PARAMETER_SCALE}},
    .law = "cumhaz:(t/scale)^shape",
    .quantile = "scale*h^(1/shape)",
    .mean = "scale*exp(lgamma(1+1/shape))",
    .concentrates = true,
    .one_peak = true,
    .straight = true,
    .start = start,
    .sum_log_density = sum_log_density,
    .sum_log_survival = sum_log_survival,
    .times = times,
};
