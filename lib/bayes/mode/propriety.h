/* Walks to the far ends of the posterior, one coefficient at a time, to see whether its mass dies away. */
#ifndef CENSOR_BAYES_MODE_PROPRIETY_H
#define CENSOR_BAYES_MODE_PROPRIETY_H

#include "bayes/posterior.h"

enum { MOST_OUTPOSTS_PER_COEFFICIENT = 64 };

/* Follows Laplace's approximation to the coefficient's marginal both ways from `origin`, and adds to the
 * posterior's outposts. Returns the direction, -1 or 1, in which the mass is infinite, or 0. */
int probe_coefficient(struct posterior *posterior, size_t coefficient, const double *origin,
                      struct arena *arena);

#endif
