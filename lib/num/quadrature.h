/* Nodes and weights for integrals. All but Gauss's are the trapezoid rule in a variable s that makes the
 * integrand die fast at both ends (Takahasi and Mori 1974; Mori 1985). */
#ifndef CENSOR_NUM_QUADRATURE_H
#define CENSOR_NUM_QUADRATURE_H

#include <math.h>
#include <stddef.h>

/* On (0, 1), with its distance from each end. */
struct unit_node {
    double from_start, from_end, weight;
};

/* Gauss and Legendre's, in rising order. */
struct unit_node gauss_node(size_t i, size_t count);
double gauss_integral(double (*function)(double x, void *context), void *context, double from, double to,
                      size_t count);

/* The tanh-sinh rule's, for an integrand that may be singular at the ends. */
struct unit_node tanh_sinh_node(size_t i, size_t count);

/* On the whole line: x = sinh(s), whose nodes are even near 0 and spread out beyond. */
static inline double whole_line_node(double s, double *weight)
{
    const double up = exp(s), down = 1 / up;
    *weight = (up + down) / 2;
    return (up - down) / 2;
}

#endif
