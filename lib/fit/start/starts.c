#include "fit/start/starts.h"

#include "law/start_match.h"
#include "model/hazard_line.h"
#include "num/logspace.h"

enum { FAR_STARTS = 4 };

size_t starts_nearby(const struct law *law)
{
    return law->family->limit[0].family ? 4 : 1 + 2 * law->parameters;
}

size_t starts_for_peaks(const struct law *law)
{
    return starts_nearby(law) + (law->is_formula ? 2 * law->parameters : 0);
}

/* A later start pushes one parameter aside and lets the others follow. A family with limits first has
 * the parameter that leads to them set low, middling and high. */
static void push_aside(struct draft *draft, size_t number)
{
    const struct law *law = draft->law;
    const struct limit *limit = &law->family->limit[0];
    const bool towards_limit = limit->family && number <= 3;
    const size_t turn = number - 1 - (limit->family && !towards_limit ? 3 : 0),
                 round = turn / (2 * law->parameters);
    const size_t i = towards_limit ? limit->parameter : turn / 2 % law->parameters;
    if (draft->held[i])
        return;
    if (towards_limit)
        draft->coordinate[i] = draft_seed(draft, i) + 2.5 * ((double)number - START_BETWEEN_LIMITS);
    else
        draft->coordinate[i] += (turn % 2 ? -1 : 1) * (0.8 + 2.2 * (double)round) * draft->unit[i];
    draft->held[i] = true;
    draft_match(draft);
}

static struct draft draft_for(const struct starts *starts, size_t group, size_t number, const double *shared)
{
    const struct problem *problem = starts->problem;
    const struct specification *specification = problem->specification;
    struct draft draft = {.law = problem->law, .guide = &starts->guide[group]};
    for (size_t i = 0; i < draft.law->parameters; i++) {
        const bool is_fixed = specification->fixed.given[i],
                   is_shared = shared && specification->common[i] && !is_fixed;
        draft.held[i] = is_fixed || is_shared || (number == 0 && specification->start.given[i]);
        draft.coordinate[i] = is_shared
                                  ? shared[problem_slot(problem, group, i)]
                                  : (is_fixed ? &specification->fixed : &specification->start)->coordinate[i];
        draft.unit[i] = 1;
    }
    draft_begin(&draft, number);
    if (number > 0)
        push_aside(&draft, number);
    return draft;
}

struct starts starts_new(const struct problem *problem, double tolerance, struct arena *arena)
{
    const struct starts starts = {problem, arena_take(arena, problem->groups, sizeof(struct guide))};
    for (size_t g = 0; g < problem->groups; g++)
        starts.guide[g] =
            guide_of(&problem->terms[g], problem->law->family->straight ? tolerance : GUIDE_ROUGH, arena);
    return starts;
}

/* Shared coordinates take the groups' mean, weighted by failures. */
static const double *agree_on_shared(const struct starts *starts, size_t number, struct arena *arena)
{
    const struct problem *problem = starts->problem;
    double *shared = arena_zeroed(arena, problem->size, sizeof *shared);
    for (size_t g = 0; g < problem->groups; g++) {
        const struct draft draft = draft_for(starts, g, number, NULL);
        for (size_t s = 0; s < problem->size && problem->slot[s].group == ALL_GROUPS; s++)
            shared[s] += draft.coordinate[problem->slot[s].parameter] *
                         larger(1, problem->terms[g].failures) / problem->mass;
    }
    return shared;
}

bool starts_point(const struct starts *starts, size_t number, double *point, struct arena *arena)
{
    const struct problem *problem = starts->problem;
    if (number > 3 + FAR_STARTS * problem->law->parameters)
        return false;
    const struct arena_mark mark = arena_mark(arena);
    const bool has_shared = problem->groups > 1 && problem->size > 0 && problem->slot[0].group == ALL_GROUPS;
    const double *shared = has_shared ? agree_on_shared(starts, number, arena) : NULL;
    for (size_t g = 0; g < problem->groups; g++) {
        const struct draft draft = draft_for(starts, g, number, shared);
        for (size_t i = 0; i < problem->law->parameters; i++) {
            const size_t slot = problem_slot(problem, g, i);
            if (slot == NO_SLOT)
                continue;
            point[slot] = draft.coordinate[i];
            if (problem->law->is_formula && number == 0)
                problem->unit[slot] = draft.unit[i];
        }
    }
    arena_release(arena, mark);
    return true;
}
