/* A sample's distribution in outline, which can be dealt out among the parts of a law. */
#ifndef CENSOR_FIT_START_SKETCH_H
#define CENSOR_FIT_START_SKETCH_H

#include "model/model.h"

struct sketch_point {
    double t;
    double failing, surviving; /* shares of the units: that fail here, and that are last seen here */
    double seen;               /* how many failures that rests on */
};

struct sketch {
    struct sketch_point *of; /* in order of time */
    size_t count;
    double earliest; /* the first time by which some unit is known to have failed */
};

/* The product-limit estimate for a row. With a point of a regression, each time is first moved to that with
 * the same cumulative hazard under sketch_baseline(). */
struct sketch sketch_of(const struct model *model, size_t row, const double *point, struct arena *arena);

/* A row's member at typical covariates, with no factor on time or the hazard. */
struct member sketch_baseline(const struct model *model, size_t row, const double *point);

struct sketch sketch_copy(const struct sketch *sketch, struct arena *arena);

/* The sums of the last three fields. */
struct sketch_point sketch_total(const struct sketch *sketch);

/* Lengths along a law's axis from the earliest failure (side -1) or the latest (side 1). */
struct sketch_end {
    double x, to_next, to_middle;
};

struct sketch_end sketch_end_of(const struct sketch *sketch, const struct law *law, int side);

struct hazard_line sketch_line(const struct sketch *sketch, bool whole_line, struct arena *arena);

#endif
