/* The figures that are reported of a quantity known through weighted values: draws, or a grid's nodes. */
#ifndef CENSOR_BAYES_WEIGHTED_SUMMARY_H
#define CENSOR_BAYES_WEIGHTED_SUMMARY_H

#include "base/memory.h"
#include "bayes/moment_status.h"

struct weighted_values {
    double *value, *weight; /* the weights may be NULL */
    size_t count;
    double extreme;   /* the share of the mass at each end that the values barely cover */
    double tolerance; /* how much of a mean those extremes may supply */
};

/* Of random draws, of which so many are effective. A mean that a handful of them supply says little. */
struct weighted_values weighted_draws(double *value, double *weight, size_t count, double effective);

/* Sorts the values. `extremes` is set to how the figures stand against those. */
struct result weighted_result(const struct weighted_values *values, const struct report *report,
                              const struct range *range, struct moment_status *extremes, struct arena *arena);

#endif
