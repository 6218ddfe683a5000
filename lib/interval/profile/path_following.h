/* Following a profile from the estimate to where the signed root has a given size. */
#ifndef CENSOR_INTERVAL_PROFILE_PATH_FOLLOWING_H
#define CENSOR_INTERVAL_PROFILE_PATH_FOLLOWING_H

#include "interval/profile/profile.h"

/* Distances are from the estimate, in the path's direction. */
struct path {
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

void path_init(struct path *path, const struct profile *profile, double signed_root);

/* Sets the path up and follows it. */
enum ending path_from_top(struct path *path, const struct profile *profile, double signed_root);

/* Goes on from a point within the interval that lies beyond where the path had come. */
enum ending path_from(struct path *path, const struct profile_point *point);

/* The furthest coordinate known to be within the interval. */
static inline double path_reach(const struct path *path, enum ending ending)
{
    return ending == END_FOUND   ? path->end
           : ending == END_NEVER ? path->direction * INFINITY
                                 : path->inside.coordinate;
}

/* The point at the end, or the last on the way to it. */
static inline const struct profile_point *path_furthest(const struct path *path)
{
    return fabs(profile_root(&path->latest) - path->root) < 1e-6 ? &path->latest : &path->inside;
}

/* A search that has overshot to where a family is all but its limit finds no slope to lead it back. */
static inline bool path_is_on_limit(const struct path *path)
{
    return path->profile.fit->model->law->limits > 0 && path->latest.ascent == ASCENT_LEVEL;
}

static inline double path_distance(const struct path *path, double coordinate)
{
    return path->direction * (coordinate - path->profile.top.coordinate);
}

static inline double path_coordinate(const struct path *path, double distance)
{
    return path->profile.top.coordinate + path->direction * distance;
}

/* A path follows only one; see other_ridges.c. */
bool has_several_ridges(const struct model *model);
bool has_varying_shape(const struct law *law);

/* Takes the path on if the end that it found lies on a lower ridge, or in a dip before another peak. */
enum ending seek_higher_ridges(struct path *path, enum ending ending, const struct extremes *extremes);

#endif
