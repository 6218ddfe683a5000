/* Order statistics of an array that holds no NaN. */
#ifndef CENSOR_NUM_ORDER_STATISTICS_H
#define CENSOR_NUM_ORDER_STATISTICS_H

#include "base/memory.h"

/* The value of rank (count + 1) p, interpolated, which a further draw falls below with probability p.
 * Reorders the array. */
double order_percentile(double *values, size_t count, double p);

/* Sorts the values, and moves `companion`, unless it is NULL, with them. */
void order_sort(double *values, double *companion, size_t count, struct arena *arena);

#endif
