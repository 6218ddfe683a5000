#include "fit/edges/search.h"

size_t search_slots(const struct search *search, enum parameter_kind kind, size_t **slots, bool **held)
{
    const struct problem *problem = search->problem;
    if (!law_has_kind(problem->law, kind))
        return 0;
    size_t count = 0;
    *slots = arena_take(search->arena, problem->size, sizeof **slots);
    *held = arena_take(search->arena, problem->size, sizeof **held);
    for (size_t s = 0; s < problem->size; s++) {
        const bool was_held = search->held && search->held[s];
        (*held)[s] = was_held || problem_parameter(problem, s)->kind == kind;
        if ((*held)[s] && !was_held)
            (*slots)[count++] = s;
    }
    return count;
}

void search_run(const struct search *search)
{
    const struct arena_mark mark = arena_mark(search->arena);
    memset(search->edge, 0, search->problem->size * sizeof *search->edge);
    if (!search_thresholds(search) && !search_odds(search) && !search_boundaries(search))
        newton_climb(search->objective, &(struct newton_options){search->held, search->tolerance, NULL},
                     search->optimum, search->arena);
    arena_release(search->arena, mark);
}
