/* The highest likelihood at which a target has a given value: one point of its profile. */
#ifndef CENSOR_INTERVAL_PROFILE_CONSTRAINED_FIT_H
#define CENSOR_INTERVAL_PROFILE_CONSTRAINED_FIT_H

#include "fit/fit.h"

struct profile_point {
    double coordinate;  /* of the target; near the one asked for */
    double drop, slope; /* of the log-likelihood from the top, and the drop's derivative */
    bool is_sure;       /* else the search failed, and the true drop may be less */
    double *point;
    enum ascent ascent; /* stuck where the search crept towards a limit that doubles cannot reach */
};

/* The size of the signed root. */
static inline double profile_root(const struct profile_point *point)
{
    return point->drop < 0 ? 0 : sqrt(2 * point->drop);
}

struct profile {
    const struct fit *fit;
    const struct target *target;
    size_t coefficient; /* if the target is a parameter, else NO_COEFFICIENT */
    bool holds_limits;  /* the parameter that leads to the family's limits stays as it starts */
    double sign;        /* of the coefficient in the target's coordinate */
    double tolerance;
    struct profile_point top;
    double se;
    double *tangent; /* how the point moves with the target's coordinate, at the top */
    struct arena *arena;
};

/* With nothing known of the top but its height, which serves profile_search() once `top.coordinate` is set.
 */
struct profile profile_unexplored(const struct fit *fit, const struct target *target, double tolerance,
                                  struct arena *arena);
void profile_init(struct profile *profile, const struct fit *fit, const struct target *target,
                  double tolerance, struct arena *arena);

/* Searches from `found->point`. `slope` is a guess at the slope there. */
void profile_search(const struct profile *profile, double coordinate, double slope,
                    struct profile_point *found);

/* Starts from a known point, moved along the line from the top through it. */
void profile_visit(const struct profile *profile, const struct profile_point *from, double coordinate,
                   struct profile_point *found);

#endif
