/* The highest point that can be reached from a start, edges of the parameter space included. */
#ifndef CENSOR_FIT_EDGES_SEARCH_H
#define CENSOR_FIT_EDGES_SEARCH_H

#include "model/model.h"

struct search {
    const struct objective *objective; /* the problem's, or a variant of it */
    const struct problem *problem;
    const bool *held; /* may be NULL */
    double tolerance;
    struct optimum *optimum; /* the start, then the result */
    bool *edge;              /* for each slot, whether it ended on an edge */
    struct arena *arena;
};

void search_run(const struct search *search);

/* The parts of search_run for the kinds of parameter that have an edge. Each returns false, having
 * done nothing, if no such parameter is free. */
bool search_thresholds(const struct search *search);
bool search_odds(const struct search *search);
bool search_boundaries(const struct search *search);

/* The point with one slot moved in from the end of its range, to where the objective's slope has this size.
 */
struct optimum search_off_boundary(const struct objective *objective, const double *point, size_t slot,
                                   double slope, struct arena *arena);

/* Which slots are free and of a kind. Their number is returned, and `held` is the search's with them added.
 */
size_t search_slots(const struct search *search, enum parameter_kind kind, size_t **slots, bool **held);

#endif
