/* How an estimator performs over replicates, with the Monte Carlo errors of Morris, White and Crowther
 * (2019). */
#ifndef CENSOR_SUMMARY_PERFORMANCE_H
#define CENSOR_SUMMARY_PERFORMANCE_H

#include "fit/result.h"

/* Sums about the first value, so that a large mean costs the spread no digits. The wide type has room for
 * the squares of any doubles. */
struct power_sums {
    double count;
    long double origin, sum, squares;
};

struct performance {
    double truth; /* NaN if unknown */
    double reps;
    struct power_sums estimate, squared_error;
    double errors, intervals, covering;
    long double error_sum, length_sum;
};

void performance_add(struct performance *performance, const struct result *result);

/* NaN stands for a figure that the rows do not give. */
struct figures {
    double mean, bias, sd, mse, se, coverage, length;
    double bias_mcse, mse_mcse, coverage_mcse;
};

struct figures performance_figures(const struct performance *performance);

#endif
