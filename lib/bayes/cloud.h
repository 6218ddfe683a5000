/* The figures that are reported of a quantity known through weighted values: draws, or a lattice's nodes. */
#ifndef CENSOR_BAYES_CLOUD_H
#define CENSOR_BAYES_CLOUD_H

#include "base/memory.h"
#include "bayes/loss.h"

struct cloud {
    double *value, *weight; /* the weights may be NULL */
    size_t count;
    double fringe;    /* the share of the mass at each end that the values barely cover */
    double tolerance; /* how much of a mean the fringes may supply */
};

/* Sorts the values. `spread` is set to a measure of it that the tails do not sway. */
struct result cloud_result(const struct cloud *cloud, const struct report *report, const struct scale *range,
                           double *spread, struct arena *arena);

#endif
