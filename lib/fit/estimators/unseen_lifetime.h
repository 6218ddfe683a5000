/* Quadrature over the lifetime of a unit that is known to fail within a range. */
#ifndef CENSOR_FIT_ESTIMATORS_UNSEEN_LIFETIME_H
#define CENSOR_FIT_ESTIMATORS_UNSEEN_LIFETIME_H

#include "law/quantile.h"

enum { CONDITIONAL_NODES = 72 };

/* A node of the tanh-sinh rule on (0, 1) (Takahasi and Mori 1974), with its distance from each end. */
struct unit_node {
    double from_start, from_end, weight;
};

struct unit_node unit_node(size_t i, size_t count);

/* Cumulative hazards and weights, which sum to 1, for a standard exponential kept within
 * (before, before + rise). `rise` may be infinite. Returns their number, at most CONDITIONAL_NODES. */
size_t conditional_nodes(double before, double rise, double *cumhaz, double *weight);

/* The same for a row of a sample: `from` may be -inf and `to` inf. */
struct hazard_range {
    double before, rise;
};

struct hazard_range hazard_range(const struct inverse *model, double from, double to);

#endif
