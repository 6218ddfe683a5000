/* A threshold, such as exp2's location, stops at the data and gives the likelihood kinks. It is found
 * from the slope of its profile, with Newton's method left to the smooth parameters. */
#include "fit/edges/search.h"

#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/root.h"

enum { MOST_ROUNDS = 100, MOST_KINKS = 40 };

struct threshold {
    const struct search *search;
    const bool *held;
    size_t slot;
    double bound, away; /* `away` is the sign of a move off the bound */
    struct optimum start;
};

static void climb_at(const struct threshold *threshold, double distance)
{
    const struct search *search = threshold->search;
    struct optimum *optimum = search->optimum;
    if (optimum->ascent != ASCENT_PEAK)
        optimum_copy(search->problem->size, optimum, &threshold->start);
    optimum->point[threshold->slot] = threshold->bound + threshold->away * distance;
    newton_climb(search->objective, &(struct newton_options){threshold->held, NEWTON_EXACT, NULL}, optimum,
                 search->arena);
}

/* The profile's slope in the logarithm of the distance from the bound. */
static double slope_at(double log_distance, void *context)
{
    const struct threshold *threshold = context;
    const double distance = exp(log_distance);
    climb_at(threshold, distance);
    const struct optimum *optimum = threshold->search->optimum;
    return optimum->value > -INFINITY ? threshold->away * optimum->gradient[threshold->slot] * distance : 1;
}

static void climb_between(struct threshold *threshold, double near, double far)
{
    const double root =
        root_between(slope_at, threshold, near, far, smaller(1e-6, threshold->search->tolerance));
    slope_at(isnan(root) ? near : root, threshold);
}

/* From a log distance at which the profile rises. */
static void climb_beyond(struct threshold *threshold, double near)
{
    const double unit = threshold->search->problem->unit[threshold->slot];
    double far = larger(near + 1, log(0.1 * unit));
    for (; slope_at(far, threshold) > 0; far += 1.5) {
        near = far;
        if (far > log(1e9 * unit)) {
            threshold->search->optimum->ascent = ASCENT_LEVEL;
            return;
        }
    }
    climb_between(threshold, near, far);
}

/* The log distances of the entry ages that the threshold may pass, in order, thinned if they are many. */
static size_t entry_kinks(const struct threshold *threshold, double near, double kink[MOST_KINKS])
{
    const struct problem *problem = threshold->search->problem;
    struct arena *arena = threshold->search->arena;
    const struct arena_mark mark = arena_mark(arena);
    const size_t group = problem->slot[threshold->slot].group;
    size_t room = 0, count = 0;
    for (size_t g = 0; g < problem->groups; g++)
        room += problem->terms[g].entry.count;
    double *all = arena_doubles(arena, room);
    for (size_t g = 0; g < problem->groups; g++)
        for (size_t i = 0; (group == g || group == ALL_GROUPS) && i < problem->terms[g].entry.count; i++) {
            all[count] = log(threshold->away * (problem->terms[g].entry.x[i] - threshold->bound));
            count += all[count] > near;
        }
    order_sort(all, NULL, count, arena);
    const size_t kept = count < MOST_KINKS ? count : MOST_KINKS;
    for (size_t i = 0; i < kept; i++)
        kink[i] = all[i * count / kept];
    arena_release(arena, mark);
    return kept;
}

/* The profile bends upwards at each entry age, so every stretch between two may have a peak of its own.
 * Returns whether one is higher than the search's optimum, which it then becomes. */
static bool climb_between_entries(struct threshold *threshold, double near)
{
    const struct search *search = threshold->search;
    const size_t size = search->problem->size;
    double kink[MOST_KINKS];
    const size_t kinks = entry_kinks(threshold, near, kink);
    struct optimum best = optimum_new(size, search->arena);
    optimum_copy(size, &best, search->optimum);
    bool is_higher = false;
    for (size_t i = 0; kinks > 0 && i <= kinks; i++) {
        const double from = i > 0 ? kink[i - 1] + 1e-9 : near;
        if (!(slope_at(from, threshold) > 0) ||
            (i < kinks && !(kink[i] > from && slope_at(kink[i] - 1e-9, threshold) < 0)))
            continue;
        if (i < kinks)
            climb_between(threshold, from, kink[i] - 1e-9);
        else
            climb_beyond(threshold, from);
        if (search->optimum->value > best.value + 1e-9) {
            optimum_copy(size, &best, search->optimum);
            is_higher = true;
        }
    }
    optimum_copy(size, search->optimum, &best);
    return is_higher;
}

/* Returns whether the top is on the bound. */
static bool place_threshold(struct threshold *threshold)
{
    const double unit = threshold->search->problem->unit[threshold->slot];
    const double near = log(larger(1e-12 * unit, 1e-15 * fabs(threshold->bound)));
    const bool on_bound = slope_at(near, threshold) <= 0;
    if (on_bound) {
        climb_at(threshold, 0);
        if (threshold->search->optimum->value == -INFINITY)
            slope_at(near, threshold);
    } else {
        climb_beyond(threshold, near);
    }
    return !climb_between_entries(threshold, near) && on_bound;
}

/* Thresholds that pull on one another move only slowly when taken in turn. */
static void climb_together(struct threshold *threshold, const size_t *slot, size_t count)
{
    const struct search *search = threshold->search;
    const size_t size = search->problem->size;
    bool *held = memcpy(arena_take(search->arena, size, sizeof *held), threshold->held, size * sizeof *held);
    for (size_t i = 0; i < count; i++)
        held[slot[i]] = search->edge[slot[i]];
    newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL}, search->optimum,
                 search->arena);
    optimum_copy(size, &threshold->start, search->optimum);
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
    double *point = search->optimum->point;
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
    newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL}, search->optimum,
                 search->arena);
    struct threshold threshold = {search, held, .away = away,
                                  .start = optimum_new(problem->size, search->arena)};
    optimum_copy(problem->size, &threshold.start, search->optimum);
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
