#include "num/simd.h"

#include <string.h>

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

/* One short loop for each function, which keeps more of the processor busy than a long one. */
VECTORISED void vector_complements(struct complements *restrict out, double factor,
                                   const double *restrict values, size_t count)
{
    const double near_zero = -0.125; /* up to here, subtracting from 1 loses at most 3 bits */
    const double *x = out->x;
    for (size_t i = 0; i < count; i += LANES)
        EACH_LANE (lane)
            out->x[i + lane] = factor * values[i + lane];
    vector_exp(out->tail, x, count);
    const bool any_near = vector_max(x, padded(count)) > near_zero;
    if (any_near)
        vector_expm1(out->rest, x, count);
    for (size_t i = 0; i < count; i += LANES)
        if (any_near)
            EACH_LANE (lane)
                out->rest[i + lane] =
                    lane_select(near_zero - x[i + lane], -out->rest[i + lane], 1 - out->tail[i + lane]);
        else
            EACH_LANE (lane)
                out->rest[i + lane] = 1 - out->tail[i + lane];
    vector_log(out->log_rest, out->rest, count);
    for (size_t i = 0; i < count; i += LANES)
        EACH_LANE (lane) { /* far out, `rest` is 1 but for rounding, and what that lost is the answer */
            const double rest = out->rest[i + lane];
            out->log_rest[i + lane] += lane_select(0.5 - rest, ((1 - rest) - out->tail[i + lane]) / rest, 0);
        }
}

void vector_log_one_minus_exp(double *out, const double *in, size_t count)
{
    for (size_t first = 0; first < count; first += BLOCK) {
        struct complements found;
        vector_complements(&found, 1, in + first, block_length(first, count));
        memcpy(out + first, found.log_rest, block_length(first, padded(count)) * sizeof *out);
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

VECTORISED void vector_affine(double *values, size_t count, double factor, double shift)
{
    for (size_t i = 0; i < count; i += LANES)
        EACH_LANE (lane)
            values[i + lane] = factor * values[i + lane] + shift;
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

VECTORISED bool vector_rises(const double *values, size_t count)
{
    size_t rises = 1;
#pragma omp simd reduction(+ : rises)
    for (size_t i = 1; i < count; i++)
        rises += values[i] > values[i - 1];
    return rises >= count;
}

VECTORISED void vector_tilted_sums(const double *x, const double *weight, size_t count, double origin,
                                   double slope, double sum[3])
{
    if (count == 1) { /* as the survivors of a stopped test are */
        const double y = *x - origin, term = y == 0 ? *weight : *weight * exp(slope * y);
        sum[0] += term;
        sum[1] += term * y;
        sum[2] += term * y * y;
        return;
    }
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
