/* A finite end of a formula's range may hold the maximum. Its coordinate is infinite, so Newton's method can
 * neither reach it nor leave it: a parameter that slides towards it is put there, and one that is there is
 * brought back if the likelihood rises that way. */
#include "fit/edges/search.h"

#include "num/logspace.h"
#include "num/root.h"

#define LONGEST_STEP 60.0

struct slope_search {
    const struct objective *objective;
    size_t slot;
    double slope;
    struct optimum at;
};

static double log_excess_slope(double coordinate, void *context)
{
    struct slope_search *search = context;
    const struct objective *objective = search->objective;
    search->at.point[search->slot] = coordinate;
    objective->evaluate(objective->context, search->at.point, search->at.gradient, search->at.hessian);
    return larger(-1e3, log(fabs(search->at.gradient[search->slot]) / search->slope));
}

struct optimum search_off_boundary(const struct objective *objective, const double *point, size_t slot,
                                   double slope, struct arena *arena)
{
    struct slope_search search = {objective, slot, slope, optimum_new(objective->size, arena)};
    memcpy(search.at.point, point, objective->size * sizeof *point);
    const double inwards = point[slot] < 0 ? 1 : -1;
    /* Near the end the slope is a power of the parameter, which shows how long a step cannot pass it by. */
    for (double from = -LARGEST_LOG, to = from; to < LARGEST_LOG;) {
        const double excess = log_excess_slope(inwards * to, &search);
        if (excess >= 0) {
            const double root = root_between(log_excess_slope, &search, inwards * from, inwards * to, 0.5);
            log_excess_slope(isnan(root) ? inwards * to : root, &search);
            return search.at;
        }
        from = to;
        to += smaller(LONGEST_STEP, 1 - excess / 2);
    }
    log_excess_slope(0, &search);
    return search.at;
}

static double noise(const struct search *search)
{
    return 1e-10 * (fabs(search->optimum->value) + search->objective->mass);
}

static bool leave_boundary(const struct search *search, size_t slot)
{
    double *point = search->optimum->point;
    const struct optimum off =
        search_off_boundary(search->objective, point, slot, noise(search), search->arena);
    if (!(off.gradient[slot] * point[slot] < 0) && search->optimum->value > -INFINITY)
        return false;
    point[slot] = off.point[slot];
    return true;
}

static bool reach_boundary(const struct search *search, size_t slot)
{
    const struct objective *objective = search->objective;
    const struct optimum trial = optimum_new(objective->size, search->arena);
    memcpy(trial.point, search->optimum->point, objective->size * sizeof(double));
    for (int direction = -1; direction <= 1; direction += 2) {
        trial.point[slot] = direction * COORDINATE_EDGE;
        if (problem_has_boundary(search->problem, slot, direction) &&
            objective->evaluate(objective->context, trial.point, trial.gradient, trial.hessian) >
                search->optimum->value - 100 * noise(search)) {
            search->optimum->point[slot] = trial.point[slot];
            return true;
        }
    }
    return false;
}

static bool is_free_with_boundary(const struct search *search, size_t slot)
{
    return !(search->held && search->held[slot]) && (problem_has_boundary(search->problem, slot, -1) ||
                                                     problem_has_boundary(search->problem, slot, 1));
}

bool search_boundaries(const struct search *search)
{
    const size_t size = search->problem->size;
    size_t count = 0;
    for (size_t s = 0; s < size; s++)
        count += is_free_with_boundary(search, s);
    if (count == 0)
        return false;
    bool *held = arena_take(search->arena, size, sizeof *held), moved = true;
    for (int rounds_left = 4; moved; rounds_left--) {
        for (size_t s = 0; s < size; s++) {
            search->edge[s] =
                is_free_with_boundary(search, s) && fabs(search->optimum->point[s]) == COORDINATE_EDGE;
            held[s] = search->edge[s] || (search->held && search->held[s]);
        }
        newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL},
                     search->optimum, search->arena);
        const bool is_sliding = search->optimum->ascent != ASCENT_PEAK && search->optimum->value > -INFINITY;
        moved = false;
        for (size_t s = 0; s < size && rounds_left > 0; s++)
            if (search->edge[s] ? leave_boundary(search, s)
                                : is_sliding && is_free_with_boundary(search, s) && reach_boundary(search, s))
                moved = true;
    }
    return true;
}
