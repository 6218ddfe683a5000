/* The law of a sum of exponentials with any rates, equal ones included. */
#ifndef CENSOR_NUM_HYPOEXPONENTIAL_H
#define CENSOR_NUM_HYPOEXPONENTIAL_H

#include "num/jet.h"

/* With m rates g, the density at x is prod(g) / (m - 1)! times a kernel, which is x^(m-1) exp(-g x) if
 * the rates are equal. This is the kernel's logarithm, with its derivatives in ln x. It is NaN where
 * x times the spread of the rates is beyond reach (some millions). */
struct taylor hypoexponential_log_kernel(const double *rate, size_t count, double log_x);
double hypoexponential_log_density(const double *rate, size_t count, double log_x);

#endif
