/* Uniformisation: with G the top rate, the kernel is x^(m-1) exp(-G x) times the sum over k of
 * h_k x^k (m-1)! / (m-1+k)!, where h_k is the complete symmetric polynomial of degree k in the G - g.
 * Every term is positive, so nothing cancels. */
#include "num/hypoexponential.h"

#include "base/memory.h"
#include "num/logspace.h"
#include "num/special.h"

#include <stdlib.h>

enum { ON_STACK = 128 };

#define LONGEST_SERIES 4e6
#define RESCALE 0x1p500

/* The logarithm of the series, and the mean and variance of k under its terms. */
static struct taylor sum_series(const double *rate, size_t count, double top, double x, double *partial)
{
    for (size_t i = 0; i < count; i++)
        partial[i] = 1;
    double sum = 1, mean = 0, variance = 0, log_shift = 0, term = 1;
    for (size_t k = 1; term > 1e-18 * sum; k++) {
        const double factor = x / (double)(count - 1 + k);
        term = 0;
        for (size_t i = 0; i < count; i++)
            partial[i] = term += (top - rate[i]) * factor * partial[i];
        sum += term;
        const double share = term / sum, deviation = (double)k - mean;
        mean += share * deviation;
        variance = (1 - share) * (variance + share * deviation * deviation);
        if (sum > RESCALE) {
            for (size_t i = 0; i < count; i++)
                partial[i] /= RESCALE;
            sum /= RESCALE;
            term /= RESCALE;
            log_shift += log(RESCALE);
        }
    }
    return (struct taylor){log(sum) + log_shift, mean, variance};
}

struct taylor hypoexponential_log_kernel(const double *rate, size_t count, double log_x)
{
    double top = 0, bottom = INFINITY;
    for (size_t i = 0; i < count; i++) {
        top = larger(top, rate[i]);
        bottom = smaller(bottom, rate[i]);
    }
    const double x = exp(log_x), power = (double)(count - 1);
    if (!((top - bottom) * x < LONGEST_SERIES))
        return (struct taylor){NAN, NAN, NAN};
    double on_stack[ON_STACK];
    double *partial = count <= ON_STACK ? on_stack : memory_resize(NULL, count, sizeof *partial);
    const struct taylor series = sum_series(rate, count, top, x, partial);
    if (partial != on_stack)
        free(partial);
    return (struct taylor){(count > 1 ? power * log_x : 0) - top * x + series.value,
                           power - top * x + series.first, series.second - top * x};
}

double hypoexponential_log_density(const double *rate, size_t count, double log_x)
{
    double sum =
        hypoexponential_log_kernel(rate, count, log_x).value - log_gamma_derivative(0, (double)count);
    for (size_t i = 0; i < count; i++)
        sum += log(rate[i]);
    return sum;
}
