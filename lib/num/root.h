/* Roots of a function of one variable. */
#ifndef CENSOR_NUM_ROOT_H
#define CENSOR_NUM_ROOT_H

typedef double scalar_function(double x, void *context);

/* Where the function changes sign between `low` and `high`, to within `tolerance`; NaN if it does not.
 * Infinite values and jumps are allowed. */
double root_between(scalar_function *function, void *context, double low, double high, double tolerance);

#endif
