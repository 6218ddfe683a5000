/* Starts for a family whose likelihood may have several peaks on the way to its limits. A free climb can leap
 * over a narrow one, so the parameter that leads there is held at each node of a grid in turn. */
#ifndef CENSOR_FIT_START_GRID_STARTS_H
#define CENSOR_FIT_START_GRID_STARTS_H

#include "fit/start/starts.h"

struct grid_points {
    double *point; /* one after another */
    size_t count;
};

/* False unless the family is such a one, there is one stratum, and that parameter is free. */
bool grid_applies(const struct model *model);

/* The nodes next to which the likelihood may peak. */
struct grid_points grid_starts(const struct starts *starts, struct arena *arena);

#endif
