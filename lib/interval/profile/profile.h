/* Profile likelihoods: a point of one, the end of one at a cut, and a target's limits. */
#ifndef CENSOR_INTERVAL_PROFILE_PROFILE_H
#define CENSOR_INTERVAL_PROFILE_PROFILE_H

#include "fit/estimate.h"
#include "interval/confidence.h"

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

/* The points of a likelihood region at which each parameter is least and greatest, and any other peaks.
 * Zeroed at first. One serves every search on a fit for targets of one group. */
struct extremes {
    struct profile_point *of;
    size_t count;
    double root;     /* of the region's edge */
    bool is_open;    /* some parameter has no limit */
    bool is_mixture; /* the likelihood has spikes, or twin peaks that only swap labels, so one peak alone
                        counts */
};

/* Does nothing if they are known for this root. */
void extremes_find(struct extremes *extremes, const struct profile *profile, double root);

struct profile_end {
    double coordinate; /* infinite where the profile never falls so far, or the end is unknown */
    bool is_known;
    struct profile_point nearest; /* the constrained fit there, or the last one on the way */
    bool is_rough;                /* the true end may lie a little further on */
};

/* The signed root is sqrt(2 * drop), positive below the estimate. */
struct profile_end profile_end_at(const struct profile *profile, double signed_root,
                                  struct extremes *extremes);

/* The same for a target that separation takes to this infinity. */
struct profile_end profile_end_from_infinity(const struct fit *fit, const struct target *target,
                                             double infinity, double signed_root, struct arena *arena);

/* The signed root at the lower or the upper limit. */
double critical_root(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                     enum side limit, struct arena *arena);

/* Where a limit lies: at the critical root of a confidence, or with none, at a given signed root. */
struct cut {
    enum side limit;
    const struct confidence *confidence;
    double root;
    struct extremes *extremes;
};

struct profile_end profile_limit(const struct fit *fit, const struct target *target, const struct cut *cut,
                                 struct arena *arena);

/* Sets one end of a result, and doubts it if that is unknown. */
void profile_report(const struct profile_end *end, const struct target *target, enum side limit,
                    struct result *result);

/* Fills in the ends of a result that has its estimate. */
void profile_interval(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                      struct result *result, struct arena *arena);

#endif
