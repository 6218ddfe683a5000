/* Points along each coefficient's ridge, about a decade of mass apart, to well beyond the tails' cut. */
#include "bayes/tails/tail_check.h"

#include "bayes/mode/conditional_modes.h"
#include "num/logspace.h"

bool descend(struct descent *descent, double drop)
{
    const double fall = drop - descent->drop, aimed = clamp(0.6 + descent->drop / 2, 0.6, M_LN10);
    if (!(fall < 2 * aimed)) {
        descent->step *= larger(0.1, aimed / fall);
        return false;
    }
    descent->distance += descent->step;
    descent->step *= clamp(aimed / fabs(fall), 0.5, 2);
    descent->drop = drop;
    return true;
}

/* Returns the side's mass and leaves each share as the mass beyond, where the mode's density is 1. */
static double add_side(const struct posterior *posterior, size_t coefficient, int direction,
                       struct tail_points *points, struct arena *arena)
{
    struct mode_ridge ridge;
    struct descent descent = {
        0, 0.7 * smaller(posterior->spread[coefficient], posterior->model->unit[coefficient]), 0};
    struct tail_point *first = points->of + points->count;
    double mass = 0, last = INFINITY;
    bool is_followed = ridge_start(&ridge, posterior, coefficient, posterior->mode, arena);
    const double top = ridge.height;
    for (int i = 0; i < MOST_STEPS && is_followed && last > exp(-LAST_DROP) * mass; i++) {
        const struct descent before = descent;
        is_followed =
            ridge_move(&ridge, posterior->mode[coefficient] + direction * (before.distance + before.step));
        if (!is_followed || !descend(&descent, top - ridge.height))
            continue;
        mass += last = before.step * exp(-(before.drop + descent.drop) / 2);
        for (struct tail_point *inner = first; inner < points->of + points->count; inner++)
            inner->share += last;
        points->of[points->count++] =
            (struct tail_point){arena_copy(arena, ridge.climb.point, posterior->size), coefficient, 0};
    }
    if (last > exp(-LAST_DROP) * mass)
        points->decades = (int)clamp(log10(mass / last), 0, points->decades);
    for (struct tail_point *inner = first; inner < points->of + points->count; inner++)
        inner->share += last / 9;
    return mass;
}

const struct tail_points *part_tail_points(struct bayes_part *part, struct arena *arena)
{
    if (part->tail_points)
        return part->tail_points;
    const struct posterior *posterior = &part->posterior;
    struct tail_points *points = arena_take(arena, 1, sizeof *points);
    *points = (struct tail_points){
        arena_take(arena, posterior->size * (2 * MOST_STEPS + 1), sizeof *points->of), 0, DECADES};
    for (size_t c = 0; c < posterior->size; c++) {
        points->of[points->count++] = (struct tail_point){posterior->mode, c, 1};
        const size_t first = points->count;
        const double below = add_side(posterior, c, -1, points, arena);
        const double mass = below + add_side(posterior, c, 1, points, arena);
        for (size_t i = first; i < points->count; i++)
            points->of[i].share /= mass;
    }
    return part->tail_points = points;
}
