/* Joint confidence regions for two parameters, with any others maximised out. */
#ifndef CENSOR_PLOT_DATA_CONFIDENCE_REGION_H
#define CENSOR_PLOT_DATA_CONFIDENCE_REGION_H

#include "fit/fit.h"
#include "plot/layout/figure.h"

/* Adds the outline on which the log-likelihood is `drop` below its top, in so many slices across the
 * first parameter. False if the region runs on beyond them, so that the outline is left open. */
bool region_outline(const struct fit *fit, const struct target target[2], double drop, size_t slices,
                    struct layer *outline, struct arena *arena);

/* Adds the profile likelihood of one parameter as a share of its top, out to where it has dropped so far. */
void region_profile(const struct fit *fit, const struct target *target, double drop, size_t slices,
                    struct layer *line, struct arena *arena);

#endif
