/* Gupta and Kundu (1999). */
#include "law/family.h"
#include "num/logspace.h"
#include "num/simd.h"

enum { SHAPE, RATE };

/* With y = rate * t, ln F = shape * ln(1 - exp(-y)). Where the failures lie, -d ln(-ln F) / d ln t depends on
 * y alone; it is near y for large y and -1 / ln y for small. The hazard line, being straight, flattens it
 * where y is large, the more so as more units have failed. */
static void start(const struct hazard_line *line, double *coordinate)
{
    const double cumhaz = exp(clamp(line->log_cumhaz, -600, 3)), cdf = -expm1(-cumhaz), log_cdf = log(cdf);
    const double steepness = line->slope * cumhaz * (1 - cdf) / cdf / -log_cdf;
    const double plain = 1 / expm1(1 / steepness);
    const double y = clamp(plain + (0.5 + 0.65 * cdf * plain) / (1 + 1 / square(plain)), 1e-200, 600);
    coordinate[SHAPE] = log(log_cdf / log_one_minus_exp(-y));
    coordinate[RATE] = log(y) - line->x;
}

/* Sums of y, of g = ln(1 - exp(-y)), and of g's first two derivatives in ln rate. */
VECTORISED static void add_block(const double *t, const double *weight, size_t count, double rate,
                                 double total[4])
{
    double sum[4][LANES];
    EACH_LANE (lane)
        sum[0][lane] = sum[1][lane] = sum[2][lane] = sum[3][lane] = 0;
    struct complements found;
    vector_complements(&found, -rate, t, count);
    for (size_t i = 0; i < count; i += LANES)
        EACH_LANE (lane) {
            const double y = -found.x[i + lane], slope = y * found.tail[i + lane] / found.rest[i + lane];
            sum[0][lane] += weight[i + lane] * y;
            sum[1][lane] += weight[i + lane] * found.log_rest[i + lane];
            sum[2][lane] += weight[i + lane] * slope;
            sum[3][lane] += weight[i + lane] * slope * (1 - y - slope);
        }
    for (int j = 0; j < 4; j++)
        total[j] += lanes_total(sum[j]);
}

static bool sum_log_density(const double *coordinate, const struct points *points, struct jet *sum)
{
    double part[4] = {0};
    const double rate = exp(coordinate[RATE]);
    for (size_t first = 0; first < points->count; first += BLOCK)
        add_block(points->t + first, points->weight + first, block_length(first, padded(points->count)), rate,
                  part);
    if (!isfinite(part[1] + part[3]) || coordinate[RATE] < -700)
        return false;
    const double shape = exp(coordinate[SHAPE]);
    sum->part[0] += points->total * (coordinate[SHAPE] + coordinate[RATE]) - part[0] + (shape - 1) * part[1];
    if (sum->variables > 0) {
        sum->part[1] += points->total + shape * part[1];
        sum->part[2] += points->total - part[0] + (shape - 1) * part[2];
        sum->part[3] += shape * part[1];
        sum->part[4] += shape * part[2];
        sum->part[5] += (shape - 1) * part[3] - part[0];
    }
    return true;
}

/* Stopped tests leave their survivors on one row, for which setting up a program costs more than the sum. */
static bool sum_log_survival(const double *coordinate, const struct points *points, struct jet *sum)
{
    const double y = exp(coordinate[RATE]) * points->t[0], shape = exp(coordinate[SHAPE]);
    if (points->count > 1 || !(y > 1e-100 && y < 200 && fabs(coordinate[SHAPE]) < 100))
        return false;
    const struct taylor base = log_one_minus_exp_taylor(-y);
    const double log_cdf = shape * base.value;
    const struct taylor log_survival = log_one_minus_exp_taylor(log_cdf);
    sum->part[0] += points->total * log_survival.value;
    if (sum->variables > 0) {
        const double slope = -y * base.first, by_rate = shape * slope;
        const double first = points->total * log_survival.first, second = points->total * log_survival.second;
        sum->part[1] += first * log_cdf;
        sum->part[2] += first * by_rate;
        sum->part[3] += (first + second * log_cdf) * log_cdf;
        sum->part[4] += (first + second * log_cdf) * by_rate;
        sum->part[5] += (first * (1 - y - slope) + second * by_rate) * by_rate;
    }
    return true;
}

static bool times(const double *coordinate, double *values, size_t count)
{
    if (fabs(coordinate[SHAPE]) > 200 || fabs(coordinate[RATE]) > 200 || vector_max(values, count) > 400)
        return false;
    vector_affine(values, count, -1, 0);
    vector_log_one_minus_exp(values, values, count);
    vector_affine(values, count, exp(-coordinate[SHAPE]), 0);
    vector_log_one_minus_exp(values, values, count);
    vector_affine(values, count, -exp(-coordinate[RATE]), 0);
    return true;
}

const struct family family_ge = {
    .name = "ge",
    .title = "generalised exponential",
    .parameter = {{"shape", PARAMETER_SHAPE}, {"rate", PARAMETER_RATE}},
    .law = "cdf:(1-exp(-rate*t))^shape",
    .quantile = "-log1mexp(log1mexp(-h)/shape)/rate",
    .mean = "below(shape-1e-4, shape*(pi^2/6 - shape*(1.2020569031595943 - shape*pi^4/90)),"
            " digamma(shape+1) - digamma(1))/rate",
    .rate_stretches = true,
    .concentrates = true,
    .one_peak = true,
    .start = start,
    .sum_log_density = sum_log_density,
    .sum_log_survival = sum_log_survival,
    .times = times,
};
