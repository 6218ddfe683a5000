#include "infer/extremes.h"

#include "infer/walk.h"

void extremes_find(struct extremes *extremes, const struct profile *profile, double root)
{
    if (extremes->of && extremes->root == root)
        return;
    const struct problem *problem = profile->fit->problem;
    const size_t own_group = profile->target->group_in_part;
    *extremes =
        (struct extremes){arena_take(profile->arena, 2 * problem->size, sizeof *extremes->of), .root = root};
    for (size_t s = 0; s < problem->size; s++) {
        const size_t group = problem->slot[s].group == ALL_GROUPS ? own_group : problem->slot[s].group;
        if (group != own_group && problem->groups > 2)
            continue;
        const struct quantity parameter = {.parameter = problem->slot[s].parameter,
                                           .group_scale = *problem_scale(problem, s),
                                           .scale = *problem_scale(problem, s)};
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
}
