/* Points along each coefficient's ridge, about a decade of mass apart, to well beyond the cut of footing.h.
 */
#ifndef CENSOR_BAYES_TAILS_TAIL_POINTS_H
#define CENSOR_BAYES_TAILS_TAIL_POINTS_H

#include "bayes/posterior.h"

enum { DECADES = 17, MOST_STEPS = 60 };

#define LAST_DROP (M_LN10 * (DECADES - 1))

struct ridge_points {
    struct outpost *of;
    size_t count;
    int decades; /* through which every ridge could be followed */
};

struct ridge_points ridge_points_new(const struct posterior *posterior, struct arena *arena);

/* A walk away from a peak, by steps over which the log density falls by about a decade. */
struct descent {
    double distance, step, drop;
};

/* Given the drop one step on. False if that is too far to take; the step is then shortened. */
bool descend(struct descent *descent, double drop);

#endif
