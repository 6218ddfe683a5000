#include "num/special.h"

#include "num/logspace.h"

#define MATHLIB_STANDALONE
#include <Rmath.h>

double normal_log_cdf(double z)
{
    return pnorm(z, 0, 1, 1, 1);
}

double normal_quantile(double p)
{
    return qnorm(p, 0, 1, 1, 0);
}

double normal_quantile_of_log(double log_p)
{
    double z = qnorm(log_p, 0, 1, 1, 1);
    /* Before version 4.3, R's has as few as 5 digits this far out, where the slope is about -z - 1/z. */
    for (int i = 0; i < 2 && z < -35 && z > -1e100; i++)
        z += (normal_log_cdf(z) - log_p) / (z + 1 / z);
    return z;
}

double gamma_quantile(double p, double shape)
{
    return qgamma(p, shape, 1, 1, 0);
}

double beta_cdf(double x, double a, double b)
{
    return pbeta(x, a, b, 1, 0);
}

double beta_quantile(double p, double a, double b)
{
    return qbeta(p, a, b, 1, 0);
}

double binomial_log_mass(double successes, double trials, double p, double one_minus_p)
{
    return dbinom_raw(successes, trials, p, one_minus_p, 1);
}

double log_beta(double a, double b)
{
    return lbeta(a, b);
}

double log_gamma_derivative(int order, double x)
{
    if (!(x > 0))
        return NAN;
    int sign = 0;
    return order == 0 ? lgamma_r(x, &sign) : order == 1 ? digamma(x) : psigamma(x, order - 1);
}

double gamma_log_peak(int order, double shape)
{
    if (!(shape >= 16)) {
        const double leading = order == 0 ? shape * (log(shape) - 1) : order == 1 ? log(shape) : 1 / shape;
        return leading - log_gamma_derivative(order, shape);
    }
    static const double stirling[] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                      1.0 / 1188, -691.0 / 360360, 1.0 / 156};
    double series = 0;
    for (int k = 6; k >= 0; k--)
        series = series / square(shape) + stirling[k] * (order == 0   ? 1
                                                         : order == 1 ? 2 * k + 1
                                                                      : (2 * k + 1) * (2 * k + 2));
    series /= shape;
    return order == 0   ? log(shape / (2 * M_PI)) / 2 - series
           : order == 1 ? (0.5 + series) / shape
                        : -(0.5 + series) / square(shape);
}

static double log_tail(enum tail tail, double shape, double log_x)
{
    if (log_x > -700)
        return pgamma(exp(log_x), shape, 1, tail == TAIL_LOWER, 1);
    const double lower = shape * log_x - lgamma1p(shape);
    return tail == TAIL_LOWER ? lower : log_one_minus_exp(lower);
}

struct slopes {
    double first, second;
};

/* P = x^a exp(-x) / Gamma(a + 1) * sum of x^n / ((a + 1)...(a + n)), differentiated term by term. */
static struct slopes lower_by_series(double shape, double log_x)
{
    const double x = exp(log_x);
    double term = 1, slope = 0, bend = 0, sum = 1, first = 0, second = 0;
    for (int n = 1; term > 1e-19 * sum; n++) {
        const double inverse = 1 / (shape + n);
        term *= x * inverse;
        slope -= inverse;
        bend += inverse * inverse;
        sum += term;
        first += term * slope;
        second += term * (slope * slope + bend);
    }
    return (struct slopes){log_x - digamma(shape + 1) + first / sum,
                           second / sum - square(first / sum) - trigamma(shape + 1)};
}

/* Q = x^a exp(-x) / Gamma(a) / f, with f Legendre's continued fraction, differentiated from its far end. */
static struct slopes upper_by_fraction(double shape, double log_x)
{
    const double x = exp(log_x);
    const int depth = 20 + (int)(150 / x + 3 * sqrt(shape));
    double f = x + 2 * depth + 1 - shape, first = -1, second = 0;
    for (int n = depth; n > 0; n--) {
        const double q = n * (shape - n) / f, q_first = (n - q * first) / f;
        second = -(2 * q_first * first + q * second) / f;
        first = q_first - 1;
        f = x + 2 * n - 1 - shape + q;
    }
    return (struct slopes){log_x - digamma(shape) - first / f,
                           square(first / f) - second / f - trigamma(shape)};
}

/* Both expansions need about sqrt(shape) terms; for huge shapes, eighth-order differences are as good. */
static struct slopes by_differences(enum tail tail, double shape, double log_x)
{
    static const double odd[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    static const double even[] = {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560};
    const double step = exp2(floor(log2(0.05 * sqrt(shape)))), middle = log_tail(tail, shape, log_x);
    struct slopes slopes = {0, 0};
    for (int i = 0; i < 4; i++) {
        const double above = log_tail(tail, shape + (i + 1) * step, log_x) - middle;
        const double below = log_tail(tail, shape - (i + 1) * step, log_x) - middle;
        slopes.first += odd[i] * (above - below) / step;
        slopes.second += even[i] * (above + below) / (step * step);
    }
    return slopes;
}

static struct slopes tail_slopes(enum tail tail, double shape, double log_x)
{
    if (shape > 1e5)
        return by_differences(tail, shape, log_x);
    const enum tail direct = log_x < log1p(shape) ? TAIL_LOWER : TAIL_UPPER;
    const struct slopes known =
        direct == TAIL_LOWER ? lower_by_series(shape, log_x) : upper_by_fraction(shape, log_x);
    if (direct == tail)
        return known;
    const double odds = 1 / expm1(-log_tail(direct, shape, log_x)), first = -odds * known.first;
    return (struct slopes){first, -odds * (known.second + square(known.first)) - square(first)};
}

double gamma_log_tail(enum tail tail, int order, double shape, double log_x)
{
    if (!(shape > 0 && shape < 1e300) || isnan(log_x))
        return NAN;
    if (order == 0)
        return log_tail(tail, shape, log_x);
    const struct slopes slopes = tail_slopes(tail, shape, log_x);
    return order == 1 ? slopes.first : slopes.second;
}
