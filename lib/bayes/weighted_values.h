/* The figures that are reported of a quantity known through weighted values: draws, or a lattice's nodes. */
#ifndef CENSOR_BAYES_WEIGHTED_VALUES_H
#define CENSOR_BAYES_WEIGHTED_VALUES_H

#include "base/memory.h"
#include "bayes/moment_status.h"

struct cloud {
    double *value, *weight; /* the weights may be NULL */
    size_t count;
    double fringe;    /* the share of the mass at each end that the values barely cover */
    double tolerance; /* how much of a mean the fringes may supply */
};

/* Of random draws, of which so many are effective. A mean that a handful of them supply says little. */
struct cloud cloud_of_draws(double *value, double *weight, size_t count, double effective);

/* Sorts the values. `fringes` is set to how the figures stand against those. */
struct result cloud_result(const struct cloud *cloud, const struct report *report, const struct range *range,
                           struct footings *fringes, struct arena *arena);

#endif
