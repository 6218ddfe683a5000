/* Walks to the far ends of the posterior, one slot at a time, to see whether its mass dies away. */
#ifndef CENSOR_BAYES_PROBE_H
#define CENSOR_BAYES_PROBE_H

#include "bayes/posterior.h"

enum { MOST_OUTPOSTS_PER_SLOT = 64 };

/* Follows Laplace's approximation to the slot's marginal both ways from `origin`, and adds to the
 * posterior's outposts. Returns the direction, -1 or 1, in which the mass is infinite, or 0. */
int probe_slot(struct posterior *posterior, size_t slot, const double *origin, struct arena *arena);

/* Climbs in a block's slots; `point` has the others. */
struct block_climb {
    const struct posterior *posterior;
    struct block block;
    double *point;
};

struct objective block_objective(const struct block_climb *climb, const double *unit);

/* Whether a peak is narrower than rounding lets its place be known, as when a law shrinks onto one time. */
bool peak_has_collapsed(const struct summit *peak, size_t size, const double *unit);

#endif
