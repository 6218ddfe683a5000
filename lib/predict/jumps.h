/* The law of a time whose density jumps where the stress changes. Each span between changes has its own
 * spline, and those are joined. */
#ifndef CENSOR_PREDICT_JUMPS_H
#define CENSOR_PREDICT_JUMPS_H

#include "bayes/quadrature/marginal.h"

struct jumps {
    const double *place; /* rising */
    size_t count;
};

/* As marginal_fit(), for the time as the last variable. */
struct marginal jumps_fit(struct jumps jumps, const struct joint_density *joint, struct range range,
                          enum effort effort, struct arena *arena);

/* Such a density may have many peaks, so this seeks the shortest interval everywhere. */
void jumps_shorten(const struct marginal *marginal, double level, struct result *result);

#endif
