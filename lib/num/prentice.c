/* Prentice's (1974) standard law: that of w = ln(q^2 G) / q, where G is gamma with shape 1 / q^2. Its density
 * is exp(height(q) - w^2 remainder(q w)), and at q = 0 it is the normal. */
#include "num/special.h"

#include "num/logspace.h"
#include "num/quadrature.h"

enum { NODES = 32 };

/* Below this, the gamma law's derivatives in its shape cancel, and Stirling's series is exact. */
#define SMALL_Q 0.25

static inline struct taylor remainder_taylor(double y)
{
    if (fabs(y) > 0.5) {
        const double grown = expm1(y), value = (grown - y) / y / y, first = (grown / y - 2 * value) / y;
        return (struct taylor){value, first, ((grown + 1 - 2 * value) / y - 4 * first) / y};
    }
    static const double inverse_factorial[] = {
        1 / 2.0,           1 / 6.0,          1 / 24.0,          1 / 120.0,
        1 / 720.0,         1 / 5040.0,       1 / 40320.0,       1 / 362880.0,
        1 / 3628800.0,     1 / 39916800.0,   1 / 479001600.0,   1 / 6227020800.0,
        1 / 87178291200.0, 1 / 1307674368e3, 1 / 20922789888e3, 1 / 355687428096e3};
    struct taylor sum = {0, 0, 0};
    for (int n = 15; n >= 0; n--)
        sum = (struct taylor){sum.value * y + inverse_factorial[n], sum.first * y + sum.value,
                              sum.second * y + 2 * sum.first};
    return sum;
}

static double of_order(int order, struct taylor taylor)
{
    return order == 0 ? taylor.value : order == 1 ? taylor.first : order == 2 ? taylor.second : NAN;
}

double exp_remainder(int order, double y)
{
    return order == 0 ? remainder_taylor(y).value : of_order(order, remainder_taylor(y));
}

double prentice_log_height(int order, double q)
{
    const double shape = 1 / (q * q);
    if (!(fabs(q) < SMALL_Q))
        return order == 0 ? log(fabs(q)) + gamma_log_peak(0, shape)
               : order == 1
                   ? (1 - 2 * shape * gamma_log_peak(1, shape)) / q
                   : shape *
                         (shape * (4 * shape * gamma_log_peak(2, shape) + 6 * gamma_log_peak(1, shape)) - 1);
    double sum = 0;
    for (int k = STIRLING_TERMS - 1; k >= 0; k--)
        sum = sum * square(q * q) +
              stirling_series[k] *
                  of_order(order, (struct taylor){q * q, (4 * k + 2) * q, (4 * k + 2) * (4 * k + 1)});
    return (order == 0 ? -log(2 * M_PI) / 2 : 0) - sum;
}

/* The lower tail at w <= 0. At a distance s into it, the density's logarithm has fallen by
 * slope s + bend s^2 remainder(-q s), in which nothing cancels. */
static struct taylor by_quadrature(int order, double q, double w)
{
    const struct taylor here = remainder_taylor(q * w);
    const double bend = exp(q * w), slope = q * w == 0 ? -w : -expm1(q * w) / q,
                 log_density = prentice_log_height(0, q) - w * (w * here.value);
    if (!(log_density > -INFINITY))
        return (struct taylor){-INFINITY, 0, 0};
    double reach = 80 / (slope + hypot(slope, sqrt(80 * bend)));
    for (int i = 0; i < 2; i++) /* Newton's steps towards a fall of 40 */
        reach -= (reach * (slope + bend * reach * exp_remainder(0, -q * reach)) - 40) /
                 (slope + bend * reach * (1 - q * reach * exp_remainder(0, -q * reach)));
    const double score = -w * w * w * here.first;
    double total = 0, first = 0, second = 0;
    for (size_t i = 0; i < NODES; i++) {
        const struct unit_node node = gauss_node(i, NODES);
        const double s = reach * node.from_start, v = w - s,
                     mass = node.weight * exp(-s * (slope + bend * s * exp_remainder(0, -q * s)));
        total += mass;
        if (order > 0) {
            const struct taylor there = remainder_taylor(q * v);
            const double excess = -v * v * v * there.first - score;
            first += mass * excess;
            second += mass * (square(excess) - square(v * v) * there.second);
        }
    }
    return (struct taylor){log_density + log(reach * total),
                           prentice_log_height(1, q) + score + first / total,
                           prentice_log_height(2, q) + second / total - square(first / total)};
}

static double by_gamma_tail(int order, double q, double w)
{
    const enum tail tail = q > 0 ? TAIL_LOWER : TAIL_UPPER;
    const double shape = 1 / (q * q), log_x = q * w + log(shape);
    if (order == 0)
        return gamma_log_tail(tail, 0, shape, log_x);
    const struct taylor in_shape = gamma_log_tail_taylor(tail, shape, log_x);
    if (in_shape.value == 0)
        return 0;
    const double value = in_shape.value, by_shape = in_shape.first,
                 by_x = exp(prentice_log_height(0, q) - w * w * exp_remainder(0, q * w) - value) / q,
                 shape_rate = -2 * shape / q, x_rate = w - 2 / q;
    if (order == 1)
        return by_shape * shape_rate + by_x * x_rate;
    return in_shape.second * square(shape_rate) + 6 * by_shape * square(shape) +
           by_x * (2 * shape + 2 * shape_rate * x_rate * (q * w + gamma_log_peak(1, shape) - by_shape) -
                   square(x_rate) * (shape * expm1(q * w) + by_x));
}

double prentice_log_cdf(int order, double q, double w)
{
    if (isnan(q + w))
        return NAN;
    if (fabs(q) >= SMALL_Q &&
        expm1(q * w) < 15 * q * q) /* beyond which the tail is short, and smooth over it */
        return by_gamma_tail(order, q, w);
    if (w <= 0)
        return of_order(order, by_quadrature(order, q, w));
    const struct taylor other = by_quadrature(order, -q, -w), rest = log_one_minus_exp_taylor(other.value);
    return rest.first == 0
               ? 0
               : of_order(order,
                          (struct taylor){rest.value, -rest.first * other.first,
                                          rest.first * other.second + rest.second * square(other.first)});
}
