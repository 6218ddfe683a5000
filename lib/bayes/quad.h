/* What the method quad lends to the others. */
#ifndef CENSOR_BAYES_QUAD_H
#define CENSOR_BAYES_QUAD_H

#include "bayes/tails.h"

/* Sets the footings from a target's marginal, unless it cannot be traced. */
void quad_footings(const struct observable *observable, struct tail_work *const *work,
                   struct footings *footings);

#endif
