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
    size_t kind;
    void (*run_from)(const struct search *search, size_t kind); /* the search by that kind and later ones */
};

/* The parts of search_run for each kind. */
void search_thresholds(const struct search *search, const struct edge_set *set);
void search_odds(const struct search *search, const struct edge_set *set);
void search_closed_ends(const struct search *search, const struct edge_set *set);

/* The search in all that the set does not hold, by the later kinds and then Newton's method. */
static inline void search_climb_rest(const struct search *search, const struct edge_set *set,
                                     double tolerance)
{
    struct search rest = *search;
    rest.held = set->held;
    rest.tolerance = tolerance;
    set->run_from(&rest, set->kind + 1);
}

/* The same, with those of the set that are not on an edge. */
static inline void search_climb_off_edges(const struct search *search, const struct edge_set *set)
{
    struct edge_set loosened = *set;
    loosened.held = arena_duplicate(search->arena, set->held, search->model->size, sizeof *set->held);
    for (size_t i = 0; i < set->count; i++)
        loosened.held[set->of[i]] = search->edge[set->of[i]];
    search_climb_rest(search, &loosened, search->tolerance);
}

/* In gradual.c. It stands for Newton's method, where the law takes a local peak. */
void search_gradually(const struct search *search);

/* -1 for an earliest time of the law or of any part, or its intercept; 1 for a latest; else 0. */
int threshold_side(const struct model *model, size_t coefficient);

/* Whether it is one that the data set no fixed bound to. */
bool threshold_is_loose(const struct model *model, size_t coefficient);

/* Where a threshold lies that is gradual or loose. Any other coefficient counts as settled. */
enum threshold_course { THRESHOLD_SETTLED, THRESHOLD_AT_DATA, THRESHOLD_FAR_OFF };

enum threshold_course threshold_course(const struct model *model, const double *point, size_t coefficient,
                                       struct arena *arena);

/* The law is then all but its limit, and a little further on, only rounding error. */
bool has_far_threshold(const struct model *model, const double *point);

/* The point with one coefficient moved in from the end of its range, to where the slope has this size. */
struct optimum search_off_boundary(const struct model *model, const double *point, size_t coefficient,
                                   double slope, struct arena *arena);

#endif
