/* The cone of all sums of some vectors with weights that are not negative. */
#ifndef CENSOR_NUM_CONE_H
#define CENSOR_NUM_CONE_H

#include "base/memory.h"

#include <stddef.h>

struct cone {
    size_t dimension, count;
    const double *vector; /* one after another, each of a length near 1 */
};

/* Finds the weights of the cone's nearest point to a goal, by Lawson and Hanson's (1974) non-negative least
 * squares. Leaves in `goal` what that falls short by, and returns its length. */
double cone_nearest(const struct cone *cone, double *goal, double *weight, struct arena *arena);

#endif
