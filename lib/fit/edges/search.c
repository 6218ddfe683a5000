#include "fit/edges/search.h"

#include "law/combined/parts.h"

/* Each kind's search climbs by the searches after it. */
static const struct {
    enum edge edge;
    void (*run)(const struct search *search, const struct edge_set *set);
} kinds[] = {{EDGE_CLOSED, search_closed_ends},
             {EDGE_EARLIEST, search_thresholds},
             {EDGE_LATEST, search_thresholds},
             {EDGE_ODDS, search_odds}};

static bool is_free_with(const struct search *search, size_t coefficient, size_t kind)
{
    const struct parameter *parameter = model_parameter(search->model, coefficient);
    return parameter->edge == kinds[kind].edge && !parameter->is_gradual &&
           !(search->held && search->held[coefficient]);
}

static struct edge_set free_with_edge(const struct search *search, size_t kind)
{
    const size_t size = search->model->size;
    struct edge_set set = {arena_take(search->arena, size, sizeof *set.of), 0,
                           arena_take(search->arena, size, sizeof *set.held), kind, NULL};
    for (size_t c = 0; c < size; c++) {
        set.held[c] = search->held && search->held[c];
        if (is_free_with(search, c, kind)) {
            set.held[c] = true;
            set.of[set.count++] = c;
        }
    }
    return set;
}

static void run_from(const struct search *search, size_t first_kind)
{
    const struct model *model = search->model;
    const struct arena_mark mark = arena_mark(search->arena);
    size_t kind = COUNT_OF(kinds);
    for (size_t c = 0; c < model->size; c++)
        for (size_t k = first_kind; k < kind && model_parameter(model, c)->edge != EDGE_NONE; k++)
            kind = is_free_with(search, c, k) ? k : kind;
    if (kind < COUNT_OF(kinds)) {
        struct edge_set set = free_with_edge(search, kind);
        set.run_from = run_from;
        kinds[kind].run(search, &set);
    } else if (law_takes_local_peak(model->law)) {
        search_gradually(search);
    } else {
        model_climb(model, search->held, search->tolerance, search->optimum, search->arena);
    }
    arena_release(search->arena, mark);
}

void search_run(const struct search *search)
{
    const struct arena_mark mark = arena_mark(search->arena);
    struct search own = *search;
    own.edge = search->edge ? search->edge : arena_take(search->arena, search->model->size, sizeof *own.edge);
    memset(own.edge, 0, search->model->size * sizeof *own.edge);
    run_from(&own, 0);
    arena_release(search->arena, mark);
}
