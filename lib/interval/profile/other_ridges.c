/* A likelihood may have several ridges, and a path follows only one. */
#include "interval/profile/path_following.h"

#include "fit/edges/search.h"
#include "fit/start/starts.h"
#include "law/combined/parts.h"
#include "num/logspace.h"

enum { MOST_RESTARTS = 4, MOST_PUSHED = 20, MOST_FAILURES_PUSHED = 30 };

bool has_varying_shape(const struct law *law)
{
    for (size_t i = 0; i < law->parameters; i++)
        if (law_slopes_change_shape(law, i))
            return true;
    return false;
}

/* With few failures, a step's effect can pass for a change of shape. */
static bool has_step_ridges(const struct model *model)
{
    return model->covariates && model->covariates->steps && model->law->parameters > 1 &&
           model->size <= MOST_PUSHED && model->mass <= MOST_FAILURES_PUSHED;
}

bool has_several_ridges(const struct model *model)
{
    const struct law *law = model->law;
    return model->size > 1 && !law_takes_local_peak(law) &&
           (law_has_edge(law, EDGE_ODDS) || law->peaks == SEVERAL_PEAKS || has_varying_shape(law) ||
            has_step_ridges(model));
}

/* A search may go to where a formula overflows, since a figure that is wrong there suits it. */
static bool nearly_overflows(const struct model *model, const double *point)
{
    for (size_t s = 0; s < model->size && model->law->may_lose_digits; s++)
        if (fabs(fabs(point[s]) - LARGEST_LOG) < 10 && model_range(model, s)->link != LINK_IDENTITY)
            return true;
    return false;
}

/* Whether a point that was sought at the end of the path, or beyond, is within the region there. */
static bool is_higher(const struct path *path, const struct profile_point *found)
{
    const double distance = path_distance(path, path->end),
                 short_by = larger(0, distance - path_distance(path, found->coordinate));
    return short_by < 0.02 * distance && !nearly_overflows(path->profile.fit->model, found->point) &&
           found->drop + short_by * fabs(found->slope) < square(path->root) / 2 - 1e-5;
}

/* From the point's present place. A search lands off its mark until it knows its own ridge's slope. */
static bool is_higher_at_end(const struct path *path, struct profile_point *found)
{
    double slope = path->latest.slope;
    for (int round = 0; round < 4; round++, slope = found->slope) {
        profile_search(&path->profile, path->end, slope, found);
        if (is_higher(path, found))
            return true;
        if (!(found->drop + (path->end - found->coordinate) * found->slope < square(path->root) / 2 - 1e-5))
            break;
    }
    return false;
}

static bool higher_from_extremes(struct path *path, const struct extremes *extremes,
                                 struct profile_point *found)
{
    for (size_t i = 0; i < extremes->count; i++) {
        memcpy(found->point, extremes->of[i].point, path->profile.fit->model->size * sizeof(double));
        if (is_higher_at_end(path, found))
            return true;
        path->is_rough = path->is_rough || (found->ascent == ASCENT_STUCK &&
                                            !nearly_overflows(path->profile.fit->model, found->point) &&
                                            found->drop < square(path->root) / 2 + 0.5);
    }
    return false;
}

/* A formula's path and extremes may all lie where it has become another law, and no search comes back from
 * there. */
static bool higher_from_starts(const struct path *path, struct profile_point *found)
{
    const struct profile *profile = &path->profile;
    const struct model *model = profile->fit->model;
    if (law_has_edge(model->law, EDGE_ODDS) && model->strata == 1)
        return false; /* each search scans the odds */
    const struct starts starts = starts_new(model, NEWTON_ROUGH, profile->arena);
    struct profile steadied = *profile; /* or every start may slide to the same ridge */
    steadied.holds_limits = true;
    for (size_t i = 0; i < starts_nearby(model->law); i++) { /* the extremes hold the further peaks */
        starts_point(&starts, i, found->point, profile->arena);
        if (model->law->limits > 0)
            profile_search(&steadied, path->end, path->latest.slope, found);
        if (is_higher_at_end(path, found))
            return true;
    }
    return false;
}

/* A search that has come to a boundary stays there, though a ridge may lie further in. */
static bool higher_off_boundary(const struct path *path, struct profile_point *found)
{
    static const double slope[] = {0.03, 1};
    const struct model *model = path->profile.fit->model;
    for (size_t s = 0; s < model->size; s++)
        for (size_t i = 0; i < COUNT_OF(slope) && model_is_on_boundary(model, path->latest.point, s); i++) {
            const struct optimum off =
                search_off_boundary(model, path->latest.point, s, slope[i], path->profile.arena);
            memcpy(found->point, off.point, model->size * sizeof(double));
            if (is_higher_at_end(path, found))
                return true;
        }
    return false;
}

static bool higher_further_on(const struct path *path, struct profile_point *found)
{
    static const double further[] = {1.2, 1.5, 2, 3};
    for (size_t i = 0; i < COUNT_OF(further); i++) {
        profile_visit(&path->profile, &path->latest,
                      path_coordinate(path, further[i] * path_distance(path, path->end)), found);
        if (is_higher(path, found))
            return true;
    }
    return false;
}

static bool higher_when_pushed(const struct path *path, struct profile_point *found)
{
    static const double push[] = {1.5, -1.5, 5, -5};
    const struct model *model = path->profile.fit->model;
    for (size_t c = 0; c < model->size; c++)
        for (size_t i = 0; i < COUNT_OF(push) && model_parameter(model, c)->edge == EDGE_NONE; i++) {
            memcpy(found->point, path->latest.point, model->size * sizeof(double));
            found->point[c] += push[i] * model->unit[c];
            if (is_higher_at_end(path, found))
                return true;
        }
    return false;
}

/* A point just short of the end may only seem higher, so its path is taken up only if it passes that end. */
static bool goes_further(struct path *path, const struct profile_point *from, enum ending *ending)
{
    const size_t size = path->profile.fit->model->size;
    struct path other = *path;
    other.inside.point = arena_doubles(path->profile.arena, size);
    other.latest.point = arena_doubles(path->profile.arena, size);
    const enum ending its_ending = path_from(&other, from);
    if (!(path_distance(path, path_reach(&other, its_ending)) >= path_distance(path, path->end))) {
        path->is_rough = path->is_rough || its_ending == END_UNKNOWN;
        return false;
    }
    *path = other;
    *ending = its_ending;
    return true;
}

enum ending seek_higher_ridges(struct path *path, enum ending ending, const struct extremes *extremes)
{
    const struct model *model = path->profile.fit->model;
    if (law_takes_local_peak(model->law) ||
        (extremes->is_mixture && path->profile.coefficient != NO_COEFFICIENT))
        return ending;
    const bool ridges = has_several_ridges(model), may_have_limits = ridges || extremes->is_open,
               needs_starts = model->law->has_unknown_limits
                                  ? may_have_limits && !extremes->is_mixture
                                  : ridges || (path_is_on_limit(path) && !extremes->is_mixture);
    struct profile_point found = {.point = arena_doubles(path->profile.arena, model->size)};
    for (int restarts = 0; restarts < MOST_RESTARTS && ending == END_FOUND; restarts++) {
        const bool has_moved =
            (may_have_limits && higher_from_extremes(path, extremes, &found) &&
             goes_further(path, &found, &ending)) ||
            (needs_starts && higher_from_starts(path, &found) && goes_further(path, &found, &ending)) ||
            (ridges && higher_off_boundary(path, &found) && goes_further(path, &found, &ending)) ||
            (ridges && higher_further_on(path, &found) && goes_further(path, &found, &ending)) ||
            (has_step_ridges(model) && higher_when_pushed(path, &found) &&
             goes_further(path, &found, &ending));
        if (!has_moved)
            break;
    }
    return ending;
}
