/* Starting points, made by bending the family to each group's guide. */
#ifndef CENSOR_FIT_START_STARTS_H
#define CENSOR_FIT_START_STARTS_H

#include "model/model.h"

struct starts {
    const struct problem *problem;
    struct guide *guide; /* of each group */
};

/* Where the guide is itself a fit, it is worked out to the tolerance, which is cheaper than Newton's steps.
 */
struct starts starts_new(const struct problem *problem, double tolerance, struct arena *arena);

/* The start that has the parameter which leads to a family's limits at a middling value. */
enum { START_BETWEEN_LIMITS = 2 };

/* Start 0 is the best guess, and takes in any values that the user gave. Later ones lie ever further
 * afield. False when there are no more. Sets the units of a formula's real parameters too. */
bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena);

/* How many starts lie no more than one push from the first, which is included. */
size_t starts_nearby(const struct law *law);

/* How many a family with several peaks needs: a formula's go one push further. */
size_t starts_for_peaks(const struct law *law);

#endif
