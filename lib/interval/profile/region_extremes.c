#include "interval/profile/region_extremes.h"

#include "fit/edges/search.h"
#include "fit/spike.h"
#include "fit/start/starts.h"
#include "interval/profile/path_following.h"
#include "num/logspace.h"

static bool is_elsewhere(const struct fit *fit, const double *point)
{
    for (size_t s = 0; s < fit->problem->size; s++)
        if (fabs(point[s] - fit->point[s]) > 0.01 * fit->problem->unit[s])
            return true;
    return false;
}

/* A formula does not declare its limits and ridges, so they are sought from many starts. */
static void add_other_peaks(struct extremes *extremes, const struct fit *fit, struct arena *arena)
{
    const struct problem *problem = fit->problem;
    const struct starts starts = starts_new(problem, NEWTON_ROUGH, arena);
    const struct objective objective = problem_objective(problem);
    bool *edge = arena_take(arena, problem->size, sizeof *edge);
    const size_t before = extremes->count;
    for (size_t i = 0; i < starts_for_peaks(problem->law); i++) {
        struct optimum top = optimum_new(problem->size, arena);
        starts_point(&starts, i, top.point, arena);
        search_run(&(struct search){&objective, problem, NULL, NEWTON_ROUGH, &top, edge, arena});
        const double drop = fit->loglik - top.value;
        bool is_new = fabs(drop) > 1e-6 && drop < square(extremes->root) / 2;
        for (size_t j = before; j < extremes->count; j++)
            is_new = is_new && fabs(extremes->of[j].drop - drop) > 1e-3;
        if (is_spike(problem, &top) ||
            (fabs(drop) < 1e-6 && top.ascent == ASCENT_PEAK && is_elsewhere(fit, top.point)))
            extremes->is_mixture = true;
        else if (is_new)
            extremes->of[extremes->count++] = (struct profile_point){.drop = drop, .point = top.point};
    }
    extremes->count = extremes->is_mixture ? before : extremes->count;
}

void extremes_find(struct extremes *extremes, const struct profile *profile, double root)
{
    if (extremes->of && extremes->root == root)
        return;
    const struct problem *problem = profile->fit->problem;
    const size_t own_group = profile->target->group_in_part;
    *extremes = (struct extremes){
        arena_take(profile->arena, 2 * problem->size + starts_for_peaks(problem->law), sizeof *extremes->of),
        .root = root};
    for (size_t s = 0; s < problem->size; s++) {
        const size_t group = problem->slot[s].group == ALL_GROUPS ? own_group : problem->slot[s].group;
        if (group != own_group && problem->groups > 2)
            continue;
        const struct quantity parameter = {.parameter = problem->slot[s].parameter,
                                           .own_range = *problem_range(problem, s),
                                           .range = *problem_range(problem, s)};
        const struct target target = {&parameter, .group_in_part = group};
        struct profile its;
        profile_init(&its, profile->fit, &target, NEWTON_ROUGH, profile->arena);
        for (int side = -1; side <= 1; side += 2) {
            struct walk walk;
            if (walk_from_top(&walk, &its, side * root * (1 - 1e-4)) != END_FOUND)
                extremes->is_open = true;
            extremes->of[extremes->count++] = *walk_furthest(&walk);
        }
    }
    if (problem->law->is_formula && problem->size > 2)
        add_other_peaks(extremes, profile->fit, profile->arena);
}
