/* Starts for a family whose likelihood may have several peaks on the way to its limits. A free climb can leap
 * over a narrow one, so the parameter that leads there is held at each rung of a ladder in turn. */
#ifndef CENSOR_FIT_START_GRID_STARTS_H
#define CENSOR_FIT_START_GRID_STARTS_H

#include "fit/start/starts.h"

struct humps {
    double *point; /* one after another */
    size_t count;
};

/* False unless the family is such a one, there is one group, and that parameter is free. */
bool ladder_applies(const struct problem *problem);

/* The rungs next to which the likelihood may peak. */
struct humps ladder_humps(const struct starts *starts, struct arena *arena);

#endif
