#include "fit/edges/search.h"

static void (*const search_for[EDGES])(const struct search *search,
                                       const struct edge_set *set) = {[EDGE_EARLIEST] = search_thresholds,
                                                                      [EDGE_LATEST] = search_thresholds,
                                                                      [EDGE_ODDS] = search_odds,
                                                                      [EDGE_CLOSED] = search_closed_ends};

static struct edge_set free_with_edge(const struct search *search, enum edge edge)
{
    const size_t size = search->model->size;
    struct edge_set set = {arena_take(search->arena, size, sizeof *set.of), 0,
                           arena_take(search->arena, size, sizeof *set.held)};
    for (size_t c = 0; c < size; c++) {
        const bool was_held = search->held && search->held[c];
        set.held[c] = was_held || model_parameter(search->model, c)->edge == edge;
        if (set.held[c] && !was_held)
            set.of[set.count++] = c;
    }
    return set;
}

/* A law has edges of one kind. */
void search_run(const struct search *search)
{
    const struct model *model = search->model;
    const struct arena_mark mark = arena_mark(search->arena);
    struct search own = *search;
    own.edge = search->edge ? search->edge : arena_take(search->arena, model->size, sizeof *own.edge);
    enum edge edge = EDGE_NONE;
    for (size_t c = 0; c < model->size; c++) {
        own.edge[c] = false;
        if (edge == EDGE_NONE && !(search->held && search->held[c]))
            edge = model_parameter(model, c)->edge;
    }
    if (edge == EDGE_NONE) {
        model_climb(model, search->held, search->tolerance, search->optimum, search->arena);
    } else {
        const struct edge_set set = free_with_edge(search, edge);
        search_for[edge](&own, &set);
    }
    arena_release(search->arena, mark);
}
