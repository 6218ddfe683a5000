/* Elementary functions over arrays. Every array has room for `padded(count)` valid numbers. */
#ifndef CENSOR_NUM_VECTOR_H
#define CENSOR_NUM_VECTOR_H

#include <stdbool.h>
#include <stddef.h>

enum { LANES = 8, BLOCK = 64 };

/* The length of the block that begins at `first`. */
static inline size_t block_length(size_t first, size_t count)
{
    return count - first < BLOCK ? count - first : BLOCK;
}

static inline size_t padded(size_t count)
{
    return (count + LANES - 1) / LANES * LANES;
}

/* Fills the padding with the last value. */
static inline void vector_pad(double *values, size_t count)
{
    for (size_t i = count; i < padded(count); i++)
        values[i] = values[count - 1];
}

/* `out` may be `in`. */
void vector_exp(double *out, const double *in, size_t count);
void vector_log(double *out, const double *in, size_t count);
void vector_expm1(double *out, const double *in, size_t count);
void vector_log1p(double *out, const double *in, size_t count);
void vector_log_one_minus_exp(double *out, const double *in, size_t count);
void vector_log_one_plus_exp(double *out, const double *in, size_t count);

void vector_affine(double *values, size_t count, double factor, double shift);

/* For up to BLOCK numbers x = factor * value <= 0: exp(x), 1 - exp(x), and the logarithm of that. */
struct complements {
    double x[BLOCK], tail[BLOCK], rest[BLOCK], log_rest[BLOCK];
};

void vector_complements(struct complements *out, double factor, const double *values, size_t count);

/* These need no padding. */
double vector_sum(const double *values, size_t count);
double vector_min(const double *values, size_t count);
double vector_dot(const double *a, const double *b, size_t count);
double vector_max(const double *values, size_t count);
bool vector_rises(const double *values, size_t count); /* strictly */

/* Adds to sum[j], for j = 0, 1, 2, the sum of weight * y^j * exp(slope * y), with y = x - origin. */
void vector_tilted_sums(const double *x, const double *weight, size_t count, double origin, double slope,
                        double sum[3]);

#endif
