/* A search for a regression's maximum that shares only the likelihood and its derivatives with the library's:
 * Levenberg and Marquardt's damped steps. A target is held by solving for one coefficient. */
#ifndef CENSOR_UNIT_SUPPORT_CLIMB_H
#define CENSOR_UNIT_SUPPORT_CLIMB_H

#include "model/target_quantity.h"
#include "num/random.h"

enum { MOST_CLIMBED = 16 };

struct climb {
    const struct model *model;
    const bool *held;            /* coefficients that stay as they start; may be NULL */
    const struct target *target; /* NULL, or one that is held */
    double coordinate;           /* at this */
};

struct summit {
    double loglik; /* -inf if the start had none */
    double point[MOST_CLIMBED];
};

struct summit climb_from(const struct climb *climb, const double *start);

/* For a target that is far from its value at the start. */
struct summit climb_by_stages(const struct climb *climb, const double *start, size_t stages);

/* The best of a climb from the point and of others from about it. */
struct summit climb_from_around(const struct climb *climb, const double *point, size_t others,
                                struct random *random);

/* Whether plain Newton steps from there settle on a peak, with at least so much curvature in units. */
bool climb_is_at_peak(const struct climb *climb, const double *point, double least_curvature);

#endif
