#include "fit/start/grid_starts.h"

#include "num/matrix.h"
#include "num/vector.h"

/* Coordinates. They are closest where the peaks are narrowest. */
static const double rung[] = {-5.5, -4.4, -3.6, -3, -2.4, -1.8, -1.2, -0.6, 0, 1, 2.2, 3.6};

enum { RUNGS = COUNT_OF(rung), MIDDLE_RUNG = 8 };

static size_t ladder_slot(const struct problem *problem)
{
    return problem_slot(problem, 0, problem->law->family->limit[0].parameter);
}

bool ladder_applies(const struct problem *problem)
{
    return problem->law->family->several_peaks && problem->law->limit[0] && problem->groups == 1 &&
           ladder_slot(problem) != NO_SLOT;
}

/* Each rung starts from the line through the two before it, or from the one before if that fails. */
static void climb_rungs(const struct problem *problem, struct optimum *at, int direction,
                        const struct newton_options *options, struct arena *arena)
{
    const struct objective objective = problem_objective(problem);
    for (int i = MIDDLE_RUNG + direction; i >= 0 && i < RUNGS; i += direction) {
        const int last = i - direction, before = last - direction;
        const bool has_line = at[last].ascent == ASCENT_PEAK && at[before].ascent == ASCENT_PEAK;
        for (int extends = has_line; extends >= 0 && at[i].ascent != ASCENT_PEAK; extends--) {
            const double onward = extends * (rung[i] - rung[last]) / (rung[last] - rung[before]);
            for (size_t s = 0; s < problem->size; s++)
                at[i].point[s] =
                    at[last].point[s] + (extends ? onward * (at[last].point[s] - at[before].point[s]) : 0);
            at[i].point[ladder_slot(problem)] = rung[i];
            newton_climb(&objective, options, &at[i], arena);
        }
    }
}

/* The profile's slope at a rung. The gradient is from before the climb's last step, so it is corrected. */
static double slope_at(const struct optimum *at, size_t size, size_t slot)
{
    double others[MAX_PARAMETERS], curvature[MAX_PARAMETERS * MAX_PARAMETERS],
        factor[MAX_PARAMETERS * MAX_PARAMETERS];
    for (size_t i = 0; i < size; i++) {
        others[i] = i == slot ? 0 : at->gradient[i];
        for (size_t j = 0; j < size; j++)
            curvature[i * size + j] = i == slot || j == slot ? i == j : -at->hessian[i * size + j];
    }
    if (!matrix_factor(size, curvature, 0, factor))
        return at->gradient[slot];
    matrix_solve(size, factor, others);
    return at->gradient[slot] + vector_dot(at->hessian + slot * size, others, size);
}

static bool is_hump(const struct optimum *at, int i, size_t size, size_t slot)
{
    if (at[i].value == -INFINITY)
        return false;
    const int ahead = slope_at(&at[i], size, slot) > 0 ? i + 1 : i - 1;
    return ahead < 0 || ahead == RUNGS || !(at[ahead].value > at[i].value);
}

struct humps ladder_humps(const struct starts *starts, struct arena *arena)
{
    const struct problem *problem = starts->problem;
    const size_t size = problem->size, slot = ladder_slot(problem);
    bool *held = arena_zeroed(arena, size, sizeof *held);
    held[slot] = true;
    const struct newton_options options = {held, 1e-3, NULL};
    const struct objective objective = problem_objective(problem);
    struct optimum at[RUNGS];
    for (int i = 0; i < RUNGS; i++)
        at[i] = optimum_new(size, arena);
    starts_point(starts, START_BETWEEN_LIMITS, at[MIDDLE_RUNG].point, arena);
    newton_climb(&objective, &options, &at[MIDDLE_RUNG], arena);
    climb_rungs(problem, at, -1, &options, arena);
    climb_rungs(problem, at, 1, &options, arena);
    struct humps humps = {arena_doubles(arena, RUNGS * size), 0};
    for (int i = 0; i < RUNGS; i++)
        if (is_hump(at, i, size, slot))
            memcpy(humps.point + size * humps.count++, at[i].point, size * sizeof(double));
    return humps;
}
