/* Quadrature over the lifetime of a unit that is known to fail within a range. */
#ifndef CENSOR_FIT_ESTIMATORS_UNSEEN_LIFETIME_H
#define CENSOR_FIT_ESTIMATORS_UNSEEN_LIFETIME_H

#include "law/member.h"

enum { CONDITIONAL_NODES = 72 };

/* Cumulative hazards and weights, which sum to 1, for a standard exponential kept within
 * (before, before + rise). `rise` may be infinite. Returns their number, at most CONDITIONAL_NODES. */
size_t conditional_nodes(double before, double rise, double *cumhaz, double *weight);

/* The `before` and `rise` between two times. `from` may be -inf and `to` inf. */
struct hazard_range {
    double before, rise;
};

struct hazard_range hazard_range(const struct member *member, double from, double to);

#endif
