/* The likelihood behind Turnbull's estimate. With h the cumulative hazard gained in each cell, it is
 *     sum over runs of count * ln(1 - exp(-sum of h over the run))  -  sum over cells of survivors * h,
 * which is concave, with or without late entry. */
#ifndef CENSOR_NONPARAMETRIC_TURNBULL_MAXIMUM_H
#define CENSOR_NONPARAMETRIC_TURNBULL_MAXIMUM_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* So many units failed somewhere in the cells from `first` to just before `end`. */
struct cell_run {
    uint32_t first, end;
    double count;
};

struct hazard_problem {
    size_t cells, runs;
    double *survivors; /* units watched through the whole of each cell */
    struct cell_run *run;
};

/* Fills in each cell's hazard, inf where nobody survives it. Uses up the runs. */
bool turnbull_maximise(struct hazard_problem *problem, double *hazard, struct arena *arena);

#endif
