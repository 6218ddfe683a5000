/* A threshold, such as exp2's location, stops at the data and gives the likelihood kinks. It is found
 * from the slope of its profile, with Newton's method left to the smooth parameters. */
#include "infer/search.h"

#include "num/logspace.h"
#include "num/root.h"

enum { MOST_ROUNDS = 100 };

struct threshold {
    const struct search *search;
    const bool *held;
    size_t slot;
    double bound, away; /* `away` is the sign of a move off the bound */
    struct summit start;
};

static void climb_at(const struct threshold *threshold, double distance)
{
    const struct search *search = threshold->search;
    struct summit *summit = search->summit;
    if (summit->ascent != ASCENT_PEAK)
        summit_copy(search->problem->size, summit, &threshold->start);
    summit->point[threshold->slot] = threshold->bound + threshold->away * distance;
    newton_climb(search->objective, &(struct newton_options){threshold->held, NEWTON_EXACT, NULL}, summit,
                 search->arena);
}

/* The profile's slope in the logarithm of the distance from the bound. */
static double slope_at(double log_distance, void *context)
{
    const struct threshold *threshold = context;
    const double distance = exp(log_distance);
    climb_at(threshold, distance);
    const struct summit *summit = threshold->search->summit;
    return summit->value > -INFINITY ? threshold->away * summit->gradient[threshold->slot] * distance : 1;
}

/* Returns whether the top is on the bound. */
static bool place_threshold(struct threshold *threshold)
{
    const double unit = threshold->search->problem->unit[threshold->slot];
    double near = log(larger(1e-12 * unit, 1e-15 * fabs(threshold->bound))), far = log(0.1 * unit);
    if (slope_at(near, threshold) <= 0) {
        climb_at(threshold, 0);
        if (threshold->search->summit->value == -INFINITY)
            slope_at(near, threshold);
        return true;
    }
    for (; slope_at(far, threshold) > 0; far += 1.5) {
        near = far;
        if (far > log(1e9 * unit)) {
            threshold->search->summit->ascent = ASCENT_LEVEL;
            return false;
        }
    }
    const double root =
        root_between(slope_at, threshold, near, far, smaller(1e-6, threshold->search->tolerance));
    slope_at(isnan(root) ? near : root, threshold);
    return false;
}

/* Thresholds that pull on one another move only slowly when taken in turn. */
static void climb_together(struct threshold *threshold, const size_t *slot, size_t count)
{
    const struct search *search = threshold->search;
    const size_t size = search->problem->size;
    bool *held = memcpy(arena_take(search->arena, size, sizeof *held), threshold->held, size * sizeof *held);
    for (size_t i = 0; i < count; i++)
        held[slot[i]] = search->edge[slot[i]];
    newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL}, search->summit,
                 search->arena);
    summit_copy(size, &threshold->start, search->summit);
}

/* Failures and survivors alone make the likelihood rise all the way to the first failure. */
static bool rises_to_bound(const struct problem *problem)
{
    for (size_t g = 0; g < problem->groups; g++)
        if (problem->terms[g].left.count > 0 || problem->terms[g].gaps > 0)
            return false;
    return !problem->penalty;
}

bool search_thresholds(const struct search *search)
{
    const struct problem *problem = search->problem;
    size_t *slot = NULL;
    bool *held = NULL;
    size_t count = search_slots(search, PARAMETER_EARLIEST, &slot, &held);
    const double away = count > 0 ? -1 : 1;
    if (count == 0 && (count = search_slots(search, PARAMETER_LATEST, &slot, &held)) == 0)
        return false;
    double *point = search->summit->point;
    const bool simple = away < 0 && rises_to_bound(problem);
    const double margin = simple             ? 0
                          : problem->penalty ? 1e-6
                                             : 0.1; /* a penalty is stiff, and its start is near */
    for (size_t i = 0; i < count; i++) {
        const double bound = problem_threshold(problem, slot[i]);
        if (simple || away * (point[slot[i]] - bound) <= 0)
            point[slot[i]] = bound + margin * away * problem->unit[slot[i]];
        search->edge[slot[i]] = true;
    }
    newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL}, search->summit,
                 search->arena);
    struct threshold threshold = {search, held, .away = away,
                                  .start = summit_new(problem->size, search->arena)};
    summit_copy(problem->size, &threshold.start, search->summit);
    for (int round = 0; !simple && round < (count > 1 ? MOST_ROUNDS : 1); round++) {
        if (round > 0)
            climb_together(&threshold, slot, count);
        double moved = 0;
        for (size_t i = 0; i < count; i++) {
            const double before = point[slot[i]];
            threshold.slot = slot[i];
            threshold.bound = problem_threshold(problem, slot[i]);
            search->edge[slot[i]] = place_threshold(&threshold);
            moved = larger(moved, fabs(point[slot[i]] - before) / problem->unit[slot[i]]);
        }
        if (moved < 1e-9)
            break;
    }
    return true;
}
