/* The highest point that can be reached from a start, the law's edges included. */
#ifndef CENSOR_FIT_EDGES_SEARCH_H
#define CENSOR_FIT_EDGES_SEARCH_H

#include "model/model.h"

struct search {
    const struct model *model;
    const bool *held; /* may be NULL */
    double tolerance;
    struct optimum *optimum; /* the start, then the result */
    bool *edge;              /* for each coefficient, whether it ended on an edge; may be NULL */
    struct arena *arena;
};

void search_run(const struct search *search);

/* The coefficients that are free and have one kind of edge. */
struct edge_set {
    size_t *of, count;
    bool *held; /* the search's, with these added */
};

/* The parts of search_run for each kind. */
void search_thresholds(const struct search *search, const struct edge_set *set);
void search_odds(const struct search *search, const struct edge_set *set);
void search_closed_ends(const struct search *search, const struct edge_set *set);

/* Newton's method, in all that is not held and is not on an edge. */
static inline void search_climb_off_edges(const struct search *search, const struct edge_set *set)
{
    bool *held = arena_take(search->arena, search->model->size, sizeof *held);
    memcpy(held, set->held, search->model->size * sizeof *held);
    for (size_t i = 0; i < set->count; i++)
        held[set->of[i]] = search->edge[set->of[i]];
    model_climb(search->model, held, search->tolerance, search->optimum, search->arena);
}

/* The point with one coefficient moved in from the end of its range, to where the slope has this size. */
struct optimum search_off_boundary(const struct model *model, const double *point, size_t coefficient,
                                   double slope, struct arena *arena);

#endif
