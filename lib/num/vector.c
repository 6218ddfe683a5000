#include "num/simd.h"

#define DEFINE_MAP(name, function)                                                                           \
    VECTORISED void name(double *out, const double *in, size_t count)                                        \
    {                                                                                                        \
        for (size_t i = 0; i < count; i += LANES)                                                            \
            EACH_LANE (lane)                                                                                 \
                out[i + lane] = function(in[i + lane]);                                                      \
    }

DEFINE_MAP(vector_exp, exp)
DEFINE_MAP(vector_log, log)
DEFINE_MAP(vector_expm1, expm1)
DEFINE_MAP(vector_log1p, log1p)

VECTORISED void vector_log_one_minus_exp(double *out, const double *in, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        double rest[LANES], lost[LANES];
        EACH_LANE (lane) {
            /* Far out, `rest` is 1 but for rounding, and what the rounding lost is the answer. */
            const double x = in[i + lane], tail = exp(x);
            rest[lane] = -expm1(x);
            lost[lane] = ((1 - rest[lane]) - tail) / rest[lane];
        }
        EACH_LANE (lane)
            lost[lane] = rest[lane] > 0.5 ? lost[lane] : 0;
        EACH_LANE (lane)
            out[i + lane] = log(rest[lane]) + lost[lane];
    }
}

VECTORISED void vector_log_one_plus_exp(double *out, const double *in, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        double excess[LANES];
        EACH_LANE (lane)
            excess[lane] = in[i + lane] > 0 ? in[i + lane] : 0;
        EACH_LANE (lane)
            out[i + lane] = excess[lane] + log1p(exp(-fabs(in[i + lane])));
    }
}

VECTORISED double vector_dot(const double *a, const double *b, size_t count)
{
    double sum[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        EACH_LANE (lane)
            sum[lane] += a[i + lane] * b[i + lane];
    double total = lanes_total(sum);
    for (; i < count; i++)
        total += a[i] * b[i];
    return total;
}

VECTORISED double vector_sum(const double *values, size_t count)
{
    double sum[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        EACH_LANE (lane)
            sum[lane] += values[i + lane];
    double total = lanes_total(sum);
    for (; i < count; i++)
        total += values[i];
    return total;
}

VECTORISED double vector_min(const double *values, size_t count)
{
    double bottom = INFINITY;
#pragma omp simd reduction(min : bottom)
    for (size_t i = 0; i < count; i++)
        bottom = values[i] < bottom ? values[i] : bottom;
    return bottom;
}

VECTORISED double vector_max(const double *values, size_t count)
{
    double top = -INFINITY;
#pragma omp simd reduction(max : top)
    for (size_t i = 0; i < count; i++)
        top = values[i] > top ? values[i] : top;
    return top;
}

VECTORISED void vector_tilted_sums(const double *x, const double *weight, size_t count, double origin,
                                   double slope, double sum[3])
{
    double zeroth[LANES] = {0}, first[LANES] = {0}, second[LANES] = {0};
    for (size_t i = 0; i < count; i += LANES)
        EACH_LANE (lane) {
            const double y = x[i + lane] - origin, term = weight[i + lane] * exp(slope * y);
            zeroth[lane] += term;
            first[lane] += term * y;
            second[lane] += term * y * y;
        }
    sum[0] += lanes_total(zeroth);
    sum[1] += lanes_total(first);
    sum[2] += lanes_total(second);
}
