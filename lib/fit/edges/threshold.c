/* A threshold, such as exp2's location, stops at the data and gives the likelihood kinks. It is found
 * from the slope of its profile, with Newton's method left to the smooth parameters. */
#include "fit/edges/search.h"

#include "num/logspace.h"
#include "num/order_statistics.h"
#include "num/root.h"

enum { MOST_ROUNDS = 100, MOST_KINKS = 40 };

struct threshold {
    const struct search *search;
    const struct edge_set *set;
    size_t coefficient;
    double bound, away; /* `away` is the sign of a move off the bound */
    struct optimum start;
};

static void climb_at(const struct threshold *threshold, double distance)
{
    const struct search *search = threshold->search;
    struct optimum *optimum = search->optimum;
    if (optimum->ascent != ASCENT_PEAK)
        optimum_copy(search->model->size, optimum, &threshold->start);
    optimum->point[threshold->coefficient] = threshold->bound + threshold->away * distance;
    search_climb_rest(search, threshold->set, NEWTON_EXACT);
}

/* The profile's slope in the logarithm of the distance from the bound. */
static double slope_at(double log_distance, void *context)
{
    const struct threshold *threshold = context;
    const double distance = exp(log_distance);
    climb_at(threshold, distance);
    const struct optimum *optimum = threshold->search->optimum;
    return optimum->value > -INFINITY ? threshold->away * optimum->gradient[threshold->coefficient] * distance
                                      : 1;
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
    const double unit = threshold->search->model->unit[threshold->coefficient];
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

/* The times that a threshold may pass: an earliest one, entry ages; a latest, survivors that may be cured. */
static const struct points *passable(const struct threshold *threshold, size_t row)
{
    const struct stratum *stratum = &threshold->search->model->stratum[row];
    return threshold->away < 0 ? &stratum->entry : &stratum->right;
}

/* Their log distances, in order, thinned if they are many. */
static size_t find_kinks(const struct threshold *threshold, double near, double kink[MOST_KINKS])
{
    const struct model *model = threshold->search->model;
    struct arena *arena = threshold->search->arena;
    const struct arena_mark mark = arena_mark(arena);
    const struct design_column *column = model_column(model, threshold->coefficient);
    size_t room = 0, count = 0;
    for (size_t g = column->first_row; g < column->end_row; g++)
        room += passable(threshold, g)->count;
    double *all = arena_doubles(arena, room);
    for (size_t g = column->first_row; g < column->end_row; g++)
        for (size_t i = 0; i < passable(threshold, g)->count; i++) {
            all[count] = log(threshold->away * (passable(threshold, g)->x[i] - threshold->bound));
            count += all[count] > near;
        }
    order_sort(all, NULL, count, arena);
    const size_t kept = count < MOST_KINKS ? count : MOST_KINKS;
    for (size_t i = 0; i < kept; i++)
        kink[i] = all[i * count / kept];
    arena_release(arena, mark);
    return kept;
}

/* The profile bends upwards at each of them, so every stretch between two may have a peak of its own.
 * Returns whether one is higher than the search's optimum, which it then becomes. */
static bool climb_between_kinks(struct threshold *threshold, double near)
{
    const struct search *search = threshold->search;
    const size_t size = search->model->size;
    double kink[MOST_KINKS];
    const size_t kinks = find_kinks(threshold, near, kink);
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
    const double unit = threshold->search->model->unit[threshold->coefficient];
    const double near = log(larger(1e-12 * unit, 1e-15 * fabs(threshold->bound)));
    const bool on_bound = slope_at(near, threshold) <= 0;
    if (on_bound) {
        climb_at(threshold, 0);
        if (threshold->search->optimum->value == -INFINITY)
            slope_at(near, threshold);
    } else {
        climb_beyond(threshold, near);
    }
    return !climb_between_kinks(threshold, near) && on_bound;
}

/* Failures and survivors alone make the likelihood rise all the way to the first failure, if the density
 * only falls from the threshold. */
static bool rises_to_bound(const struct model *model)
{
    const struct law *law = model->law;
    if (law->has_unknown_limits && !(law->combiner == COMBINE_SHIFT && law->part->law->linear_cumhaz))
        return false;
    for (size_t g = 0; g < model->strata; g++)
        if (model->stratum[g].left.count > 0 || model->stratum[g].gaps > 0)
            return false;
    return !model->penalty;
}

void search_thresholds(const struct search *search, const struct edge_set *set)
{
    const struct model *model = search->model;
    const size_t *coefficient = set->of, count = set->count;
    const double away = model_is_threshold(model, *coefficient) ? -1 : 1;
    double *point = search->optimum->point;
    const bool simple = away < 0 && rises_to_bound(model);
    const double margin = simple           ? 0
                          : model->penalty ? 1e-6
                                           : 0.1; /* a penalty is stiff, and its start is near */
    for (size_t i = 0; i < count; i++) {
        const double bound = model_bound(model, coefficient[i]);
        if (simple || away * (point[coefficient[i]] - bound) <= 0)
            point[coefficient[i]] = bound + margin * away * model->unit[coefficient[i]];
        search->edge[coefficient[i]] = true;
    }
    search_climb_rest(search, set, search->tolerance);
    struct threshold threshold = {search, set, .away = away,
                                  .start = optimum_new(model->size, search->arena)};
    optimum_copy(model->size, &threshold.start, search->optimum);
    for (int round = 0; !simple && round < (count > 1 ? MOST_ROUNDS : 1); round++) {
        if (round > 0) { /* thresholds that pull on one another move only slowly when taken in turn */
            search_climb_off_edges(search, set);
            optimum_copy(model->size, &threshold.start, search->optimum);
        }
        double moved = 0;
        for (size_t i = 0; i < count; i++) {
            const double before = point[coefficient[i]];
            threshold.coefficient = coefficient[i];
            threshold.bound = model_bound(model, coefficient[i]);
            search->edge[coefficient[i]] = place_threshold(&threshold);
            moved = larger(moved, fabs(point[coefficient[i]] - before) / model->unit[coefficient[i]]);
        }
        if (moved < 1e-9)
            break;
    }
}
