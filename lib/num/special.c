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

/* The ratio is the integral of exp(-z s - s^2 / 2) over s > 0, so the derivatives are cumulants of s. The
 * ratios of its successive moments obey r[n] = n / (z + r[n + 1]), which is stable downwards for large z. */
double normal_log_mills(int order, double z)
{
    double r[5] = {0}, value = 0;
    if (isnan(z))
        return NAN;
    if (z > 3) {
        double above = 0, below = 1; /* a ratio's two parts, as division is slow */
        for (int n = 12 + (int)(150 / z); n > 4 && z < 1e8; n--) {
            const double next = z * below + above;
            above = n * below;
            below = next;
        }
        for (int n = 4; n > 0; n--)
            r[n] = n / (z + (n == 4 ? above / below : r[n + 1]));
        value = -log(z + r[1]);
    } else {
        value = normal_log_cdf(-z) + z * z / 2 + M_LN_SQRT_2PI;
        for (int n = 1; n <= order && n <= 4; n++)
            r[n] = (n == 1 ? exp(-value) : (n - 1) / r[n - 1]) - z;
    }
    const double derivative[] = {value, -r[1], r[1] * (r[2] - r[1]),
                                 -r[1] * (r[2] * r[3] - r[1] * (3 * r[2] - 2 * r[1])),
                                 r[1] * (r[2] * r[3] * r[4] - r[1] * (4 * r[2] * r[3] + 3 * r[2] * r[2] -
                                                                      r[1] * (12 * r[2] - 6 * r[1])))};
    return order <= 4 ? derivative[order] : NAN;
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

const double stirling_series[STIRLING_TERMS] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                                1.0 / 1188, -691.0 / 360360, 1.0 / 156};

double gamma_log_peak(int order, double shape)
{
    if (!(shape >= 16)) {
        const double leading = order == 0 ? shape * (log(shape) - 1) : order == 1 ? log(shape) : 1 / shape;
        return leading - log_gamma_derivative(order, shape);
    }
    double series = 0;
    for (int k = STIRLING_TERMS - 1; k >= 0; k--)
        series = series / square(shape) + stirling_series[k] * (order == 0   ? 1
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

struct taylor gamma_log_tail_taylor(enum tail tail, double shape, double log_x)
{
    const double value = gamma_log_tail(tail, 0, shape, log_x);
    const struct slopes slopes = value < 0 ? tail_slopes(tail, shape, log_x) : (struct slopes){0, 0};
    return (struct taylor){value, slopes.first, slopes.second};
}

double gamma_log_tail(enum tail tail, int order, double shape, double log_x)
{
    if (!(shape > 0 && shape < 1e300) || isnan(log_x))
        return NAN;
    if (order == 0)
        return log_tail(tail, shape, log_x);
    if (order > 2) { /* only the curvature of a density needs it, and only if the shape changes with time */
        const double step = 1e-5 * shape / sqrt(1 + shape);
        return (gamma_log_tail(tail, order - 1, shape + step, log_x) -
                gamma_log_tail(tail, order - 1, shape - step, log_x)) /
               (2 * step);
    }
    const struct slopes slopes = tail_slopes(tail, shape, log_x);
    return order == 1 ? slopes.first : slopes.second;
}
