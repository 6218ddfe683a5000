/* A walk along a profile, from the estimate to where the signed root has a given size. */
#ifndef CENSOR_INTERVAL_PROFILE_PATH_FOLLOWING_H
#define CENSOR_INTERVAL_PROFILE_PATH_FOLLOWING_H

#include "interval/profile/constrained_fit.h"

/* Distances are from the estimate, in the walk's direction. */
struct walk {
    struct profile profile;
    double direction, root;
    struct profile_point inside, latest; /* the furthest point known to be within the interval */
    bool has_boundary;                   /* the target is a parameter, and its range has an end ahead */
    double outside;                      /* the nearest distance known to be beyond it */
    double barrier;                      /* the nearest at which the search failed */
    double limit;                        /* the threshold that the data set, or inf */
    double farthest;                     /* beyond which the value is the edge of its range */
    double end;                          /* as a coordinate, once found */
    bool is_rough;                       /* that end rests on searches that did not settle */
};

enum ending { END_FOUND, END_NEVER, END_UNKNOWN };

#define LAST_LOG 746.0 /* past it, an exponential is 0 or inf */

#define LEAST_ROOT 1e-9 /* below it, the end is the estimate */

void walk_init(struct walk *walk, const struct profile *profile, double signed_root);

/* Sets the walk up and takes it. */
enum ending walk_from_top(struct walk *walk, const struct profile *profile, double signed_root);

/* Goes on from a point within the interval that lies beyond where the walk had come. */
enum ending walk_from(struct walk *walk, const struct profile_point *point);

/* The furthest coordinate known to be within the interval. */
static inline double walk_reach(const struct walk *walk, enum ending ending)
{
    return ending == END_FOUND   ? walk->end
           : ending == END_NEVER ? walk->direction * INFINITY
                                 : walk->inside.coordinate;
}

/* The point at the end, or the last on the way to it. */
static inline const struct profile_point *walk_furthest(const struct walk *walk)
{
    return fabs(profile_root(&walk->latest) - walk->root) < 1e-6 ? &walk->latest : &walk->inside;
}

static inline double walk_distance(const struct walk *walk, double coordinate)
{
    return walk->direction * (coordinate - walk->profile.top.coordinate);
}

static inline double walk_coordinate(const struct walk *walk, double distance)
{
    return walk->profile.top.coordinate + walk->direction * distance;
}

#endif
