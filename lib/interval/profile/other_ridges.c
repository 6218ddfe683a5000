#include "interval/profile/other_ridges.h"

#include "fit/edges/search.h"
#include "fit/start/starts.h"
#include "num/logspace.h"

enum { MOST_RESTARTS = 4 };

bool has_several_ridges(const struct problem *problem)
{
    const struct law *law = problem->law;
    return problem->size > 1 && (law_has_kind(law, PARAMETER_ODDS) || law->family->several_peaks ||
                                 (law->is_formula && law->parameters > 2));
}

/* A search may go to where a formula overflows, since a figure that is wrong there suits it. */
static bool nearly_overflows(const struct problem *problem, const double *point)
{
    for (size_t s = 0; s < problem->size && problem->law->is_formula; s++)
        if (fabs(fabs(point[s]) - LARGEST_LOG) < 10 && problem_range(problem, s)->link != LINK_IDENTITY)
            return true;
    return false;
}

/* Whether a point that was sought at the end of the walk, or beyond, is within the region there. */
static bool is_higher(const struct walk *walk, const struct profile_point *found)
{
    const double distance = walk_distance(walk, walk->end),
                 short_by = larger(0, distance - walk_distance(walk, found->coordinate));
    return short_by < 0.02 * distance && !nearly_overflows(walk->profile.fit->problem, found->point) &&
           found->drop + short_by * fabs(found->slope) < square(walk->root) / 2 - 1e-5;
}

/* From the point's present place. A search lands off its mark until it knows its own ridge's slope. */
static bool is_higher_at_end(const struct walk *walk, struct profile_point *found)
{
    double slope = walk->latest.slope;
    for (int round = 0; round < 4; round++, slope = found->slope) {
        profile_search(&walk->profile, walk->end, slope, found);
        if (is_higher(walk, found))
            return true;
        if (!(found->drop + (walk->end - found->coordinate) * found->slope < square(walk->root) / 2 - 1e-5))
            break;
    }
    return false;
}

static bool higher_from_extremes(struct walk *walk, const struct extremes *extremes,
                                 struct profile_point *found)
{
    for (size_t i = 0; i < extremes->count; i++) {
        memcpy(found->point, extremes->of[i].point, walk->profile.fit->problem->size * sizeof(double));
        if (is_higher_at_end(walk, found))
            return true;
        walk->is_rough = walk->is_rough || (found->ascent == ASCENT_STUCK &&
                                            !nearly_overflows(walk->profile.fit->problem, found->point) &&
                                            found->drop < square(walk->root) / 2 + 0.5);
    }
    return false;
}

/* A formula's walk and extremes may all lie where it has become another law, and no search comes back from
 * there. */
static bool higher_from_starts(const struct walk *walk, struct profile_point *found)
{
    const struct profile *profile = &walk->profile;
    const struct problem *problem = profile->fit->problem;
    if (law_has_kind(problem->law, PARAMETER_ODDS) && problem->groups == 1)
        return false; /* each search scans the odds */
    const struct starts starts = starts_new(problem, NEWTON_ROUGH, profile->arena);
    struct profile steadied = *profile; /* or every start may slide to the same ridge */
    steadied.holds_limits = true;
    for (size_t i = 0; i < starts_nearby(problem->law); i++) { /* the extremes hold the further peaks */
        starts_point(&starts, i, found->point, profile->arena);
        if (problem->law->limit[0])
            profile_search(&steadied, walk->end, walk->latest.slope, found);
        if (is_higher_at_end(walk, found))
            return true;
    }
    return false;
}

/* A search that has come to a boundary stays there, though a ridge may lie further in. */
static bool higher_off_boundary(const struct walk *walk, struct profile_point *found)
{
    static const double slope[] = {0.03, 1};
    const struct problem *problem = walk->profile.fit->problem;
    const struct objective objective = problem_objective(problem);
    for (size_t s = 0; s < problem->size; s++)
        for (size_t i = 0; i < COUNT_OF(slope) && problem_is_on_boundary(problem, walk->latest.point, s);
             i++) {
            const struct optimum off =
                search_off_boundary(&objective, walk->latest.point, s, slope[i], walk->profile.arena);
            memcpy(found->point, off.point, problem->size * sizeof(double));
            if (is_higher_at_end(walk, found))
                return true;
        }
    return false;
}

static bool higher_further_on(const struct walk *walk, struct profile_point *found)
{
    static const double further[] = {1.2, 1.5, 2, 3};
    for (size_t i = 0; i < COUNT_OF(further); i++) {
        profile_visit(&walk->profile, &walk->latest,
                      walk_coordinate(walk, further[i] * walk_distance(walk, walk->end)), found);
        if (is_higher(walk, found))
            return true;
    }
    return false;
}

/* A point just short of the end may only seem higher, so its walk is taken up only if it passes that end. */
static bool goes_further(struct walk *walk, const struct profile_point *from, enum ending *ending)
{
    const size_t size = walk->profile.fit->problem->size;
    struct walk other = *walk;
    other.inside.point = arena_doubles(walk->profile.arena, size);
    other.latest.point = arena_doubles(walk->profile.arena, size);
    const enum ending its_ending = walk_from(&other, from);
    if (!(walk_distance(walk, walk_reach(&other, its_ending)) >= walk_distance(walk, walk->end))) {
        walk->is_rough = walk->is_rough || its_ending == END_UNKNOWN;
        return false;
    }
    *walk = other;
    *ending = its_ending;
    return true;
}

enum ending seek_higher_ridges(struct walk *walk, enum ending ending, const struct extremes *extremes)
{
    const struct problem *problem = walk->profile.fit->problem;
    if (extremes->is_mixture && walk->profile.slot != NO_SLOT)
        return ending;
    const bool ridges = has_several_ridges(problem), may_have_limits = ridges || extremes->is_open,
               needs_starts = problem->law->is_formula ? may_have_limits && !extremes->is_mixture : ridges;
    struct profile_point found = {.point = arena_doubles(walk->profile.arena, problem->size)};
    for (int restarts = 0; restarts < MOST_RESTARTS && ending == END_FOUND; restarts++) {
        const bool has_moved =
            (may_have_limits && higher_from_extremes(walk, extremes, &found) &&
             goes_further(walk, &found, &ending)) ||
            (needs_starts && higher_from_starts(walk, &found) && goes_further(walk, &found, &ending)) ||
            (ridges && higher_off_boundary(walk, &found) && goes_further(walk, &found, &ending)) ||
            (ridges && higher_further_on(walk, &found) && goes_further(walk, &found, &ending));
        if (!has_moved)
            break;
    }
    return ending;
}
