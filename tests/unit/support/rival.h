/* A slow search for the maximum that shares nothing with the library's but the likelihood: Nelder and
 * Mead's simplex, from many starts. */
#ifndef CENSOR_UNIT_SUPPORT_RIVAL_H
#define CENSOR_UNIT_SUPPORT_RIVAL_H

#include "model/model.h"
#include "num/random.h"

struct rival {
    double loglik;
    double point[MAX_PARAMETERS];
};

/* The first start is `near`, and the others are scattered about it. Stays within what a double can hold. */
struct rival rival_search(const struct model *model, const double *near, size_t starts,
                          struct random *random);

/* Whether plain Newton steps from the rival's point settle on a distinct peak, which it then moves to. */
bool rival_is_peak(const struct model *model, struct rival *rival);

#endif
