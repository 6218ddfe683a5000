/* Axes along which a posterior is near a round normal law, even if it bends or narrows. The first follows the
 * ridge along coefficient 0, stretched to suit Laplace's marginal; the others lie across it, scaled to its
 * width. */
#ifndef CENSOR_BAYES_SAMPLING_NORMALISING_MAP_H
#define CENSOR_BAYES_SAMPLING_NORMALISING_MAP_H

#include "bayes/posterior.h"

/* The slice at one place on the first axis. Coefficient i is at middle[i] + width[i] * offset[i], where the
 * offsets are the other axes times the posterior's root. Coefficient 0's width is 0. */
struct map_slice {
    double *middle, *width;
    double log_slope; /* of the map, but for a constant */
};

struct normalising_map {
    const struct posterior *posterior;
    size_t knots;
    struct map_knot *knot;
};

struct normalising_map normalising_map_new(const struct posterior *posterior, struct arena *arena);
struct map_slice map_slice_new(size_t size, struct arena *arena);
void normalising_map_slice(const struct normalising_map *map, double z, struct map_slice *slice);

/* Returns the logarithm of the map's slope. */
double normalising_map_point(const struct normalising_map *map, const double *z, double *point,
                             struct arena *arena);

#endif
