/* Arithmetic on logarithms, accurate in both tails (Maechler 2012, "Accurately computing log(1 -
 * exp(-|a|))"). */
#ifndef CENSOR_NUM_LOGSPACE_H
#define CENSOR_NUM_LOGSPACE_H

#include "num/jet.h"

#include <math.h>
#include <stdbool.h>

/* ln(1 - exp(x)), for x <= 0. */
static inline double log_one_minus_exp(double x)
{
    return x > -M_LN2 ? log(-expm1(x)) : log1p(-exp(x));
}

/* The same with its derivatives. */
static inline struct taylor log_one_minus_exp_taylor(double x)
{
    const bool near_zero = x > -M_LN2;
    const double small = near_zero ? -expm1(x) : exp(x),
                 odds = near_zero ? (1 - small) / small : small / (1 - small);
    return (struct taylor){near_zero ? log(small) : log1p(-small), -odds, -odds * (1 + odds)};
}

static inline double log_one_plus_exp(double x)
{
    return x > 0 ? x + log1p(exp(-x)) : log1p(exp(x));
}

static inline double log_add(double a, double b)
{
    if (a == -INFINITY || b == -INFINITY)
        return a > b ? a : b;
    return (a > b ? a : b) + log1p(exp(-fabs(a - b)));
}

static inline double logistic(double x)
{
    return 1 / (1 + exp(-x));
}

/* Unlike fmax and fmin these are inlined. A NaN in `b` gives `a`. */
static inline double larger(double a, double b)
{
    return b > a ? b : a;
}

static inline double smaller(double a, double b)
{
    return b < a ? b : a;
}

static inline double clamp(double x, double low, double high)
{
    return smaller(high, larger(low, x));
}

static inline double square(double x)
{
    return x * x;
}

#endif
