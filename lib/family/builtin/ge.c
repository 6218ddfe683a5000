/* Gupta and Kundu (1999). */
#include "family/family.h"
#include "num/logspace.h"
#include "num/simd.h"

enum { SHAPE, RATE };

/* With y = rate * t, ln F = shape * ln(1 - exp(-y)). At the guide, d ln(-ln F) / d ln t depends on y
 * alone; it is near -y for large y and 1 / ln y for small. */
static void start(const struct guide *guide, double *coordinate)
{
    const double cumhaz = exp(clamp(guide->log_cumhaz, -600, 3)), log_cdf = log_one_minus_exp(-cumhaz);
    const double steepness = guide->slope * cumhaz / expm1(cumhaz) / -log_cdf;
    const double minus_log = log_one_minus_exp(-steepness);
    const double y = clamp(steepness / (1 + 0.5 * exp(-steepness) * (1 - minus_log)) *
                               exp(-square(0.3 / steepness) / (1 + 0.1 / steepness)),
                           1e-200, 600);
    coordinate[SHAPE] = log(log_cdf / log_one_minus_exp(-y));
    coordinate[RATE] = log(y) - guide->x;
}

/* Sums of y, of g = ln(1 - exp(-y)), and of g's first two derivatives in ln rate. */
VECTORISED static void sum_parts(const struct points *points, double rate, double total[4])
{
    double sum[4][LANES] = {{0}};
    for (size_t i = 0; i < points->count; i += LANES) {
        double y[LANES], tail[LANES], rest[LANES];
        EACH_LANE (lane) {
            y[lane] = rate * points->t[i + lane];
            tail[lane] = exp(-y[lane]);
            rest[lane] = -expm1(-y[lane]);
        }
        EACH_LANE (lane) {
            const double weight = points->weight[i + lane], inverse = 1 / rest[lane];
            const double lost = lane_select(0.5 - rest[lane], ((1 - rest[lane]) - tail[lane]) * inverse, 0);
            const double slope = y[lane] * tail[lane] * inverse;
            sum[0][lane] += weight * y[lane];
            sum[1][lane] += weight * (log(rest[lane]) + lost);
            sum[2][lane] += weight * slope;
            sum[3][lane] += weight * slope * (1 - y[lane] - slope);
        }
    }
    for (int j = 0; j < 4; j++)
        total[j] = lanes_total(sum[j]);
}

static bool sum_log_density(const double *coordinate, const struct points *points, struct jet *sum)
{
    double part[4];
    sum_parts(points, exp(coordinate[RATE]), part);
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
    const double log_cdf = shape * log_one_minus_exp(-y);
    sum->part[0] += points->total * log_one_minus_exp(log_cdf);
    if (sum->variables > 0) {
        const double slope = y / expm1(y), by_rate = shape * slope, odds = 1 / expm1(-log_cdf);
        const double first = -points->total * odds, second = first * (1 + odds);
        sum->part[1] += first * log_cdf;
        sum->part[2] += first * by_rate;
        sum->part[3] += (first + second * log_cdf) * log_cdf;
        sum->part[4] += (first + second * log_cdf) * by_rate;
        sum->part[5] += (first * (1 - y - slope) + second * by_rate) * by_rate;
    }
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
    .concentrates = true,
    .start = start,
    .sum_log_density = sum_log_density,
    .sum_log_survival = sum_log_survival,
};
