#include "interval/profile/path_following.h"

#include "fit/edges/search.h"
#include "num/logspace.h"

enum { MOST_VISITS = 150, MOST_JUMPS = 3 };

static void keep(const struct walk *walk, struct profile_point *to, const struct profile_point *from)
{
    double *point = memcpy(to->point, from->point, walk->profile.fit->problem->size * sizeof *point);
    *to = *from;
    to->point = point;
}

static double distance_come(const struct walk *walk)
{
    return walk_distance(walk, walk->inside.coordinate);
}

/* Newton's step on the root, which is nearly linear, kept within what is known. */
static double next_distance(const struct walk *walk, bool *is_newton)
{
    const struct profile_point *latest = &walk->latest;
    const double inside = distance_come(walk), wall = smaller(walk->outside, walk->barrier),
                 root = profile_root(latest);
    const double newton = walk_distance(walk, latest->coordinate) +
                          (walk->root - root) * root / (walk->direction * latest->slope);
    const double reach = wall < INFINITY ? wall : 2.5 * inside;
    *is_newton = latest->is_sure && newton >= inside * (1 - 1e-9) && newton <= reach * (1 + 1e-9);
    return smaller(*is_newton        ? newton
                   : wall < INFINITY ? (inside + wall) / 2
                                     : reach,
                   1.01 * walk->farthest);
}

/* Whether, at its present slope, the profile stays within the interval for so many times the way come. */
static bool stays_within(const struct walk *walk, double times)
{
    return times * distance_come(walk) * walk->direction * walk->inside.slope <
           square(walk->root) / 2 - walk->inside.drop;
}

/* Where the range has an end ahead, the profile is known to fall before it. */
static bool has_levelled(const struct walk *walk, double times)
{
    return !walk->has_boundary && stays_within(walk, times);
}

/* Whether going twice as far has added next to nothing to the drop. It must be told early, since further
 * along such a ridge the likelihood drowns in rounding. */
static bool is_dying_away(const struct walk *walk, double before, double drop_before)
{
    const double fall = fabs(walk->inside.drop - drop_before),
                 spare = square(walk->root) / 2 - walk->inside.drop;
    return has_levelled(walk, 20) && (fall < smaller(2e-3 * spare, 0.3 * drop_before) ||
                                      (fall < 1e-7 && before > 10 * smaller(1, walk->profile.se)));
}

enum visit { VISIT_PLAIN, VISIT_LEVEL, VISIT_FARTHEST, VISIT_HELD_BACK };

static enum visit visit(struct walk *walk, double distance, struct profile_point *trial)
{
    const double before = distance_come(walk);
    const bool from_latest =
        walk->latest.is_sure && (!walk->inside.is_sure || fabs(walk_distance(walk, walk->latest.coordinate) -
                                                               distance) < distance - before);
    profile_visit(&walk->profile, from_latest ? &walk->latest : &walk->inside,
                  walk_coordinate(walk, distance), trial);
    keep(walk, &walk->latest, trial);
    const double reached = walk_distance(walk, trial->coordinate), drop_before = walk->inside.drop;
    const bool is_inside = profile_root(trial) < walk->root;
    if (is_inside && reached > before)
        keep(walk, &walk->inside, trial);
    else if (!trial->is_sure || (!is_inside && reached <= before))
        walk->barrier = distance;
    else if (!is_inside)
        walk->outside = smaller(walk->outside, reached);
    if (!is_inside)
        return VISIT_PLAIN;
    if (trial->is_sure && reached - before < (distance - before) / 4 &&
        profile_root(trial) < walk->root - 1e-3)
        return VISIT_HELD_BACK;
    if (reached >= walk->farthest)
        return VISIT_FARTHEST;
    return reached > 2 * before && is_dying_away(walk, before, drop_before) ? VISIT_LEVEL : VISIT_PLAIN;
}

/* Whether the wall ahead is so near that the profile could reach the cut before it only by a jump. */
static bool faces_cliff(const struct walk *walk)
{
    const double come = distance_come(walk), room = (smaller(walk->outside, walk->barrier) - come) / come;
    return room < 1e-3 && (walk->barrier < walk->outside || stays_within(walk, 1e3 * room));
}

/* Near a limit, heights are too rough for Newton's method, and then cannot be had at all. */
static enum ending end_at_cliff(struct walk *walk)
{
    const double come = distance_come(walk), spare = square(walk->root) / 2 - walk->inside.drop;
    walk->end = walk->inside.coordinate;
    walk->is_rough = true;
    if (walk->inside.is_sure && !walk->has_boundary && come > walk->profile.se &&
        3 * come * fabs(walk->inside.slope) < spare)
        return END_NEVER;
    return profile_root(&walk->inside) > walk->root - 1e-3 ? END_FOUND : END_UNKNOWN;
}

static enum ending walk_on(struct walk *walk, double distance)
{
    struct profile_point trial = {.point =
                                      arena_doubles(walk->profile.arena, walk->profile.fit->problem->size)};
    /* A quantile far in a tail, say, may cross a long plateau as one part of a mixture takes over from
     * another. */
    const bool may_fall_again =
        walk->profile.slot == NO_SLOT && walk->profile.target->quantity->range.link != LINK_IDENTITY;
    double plateau_floor = -INFINITY; /* the drop by which a plateau has been left */
    for (int visits = 0, jumps = 0; visits < MOST_VISITS; visits++) {
        const double before = distance_come(walk), asked = distance;
        const enum visit outcome = visit(walk, distance, &trial);
        if (outcome == VISIT_LEVEL && walk->outside == INFINITY)
            plateau_floor = 0.9 * walk->inside.drop + 0.1 * square(walk->root) / 2;
        const bool is_level = walk->inside.drop < plateau_floor;
        if (walk->outside == INFINITY && (outcome == VISIT_FARTHEST || (is_level && !may_fall_again)))
            return END_NEVER;
        if (is_level && (!trial.is_sure || outcome == VISIT_HELD_BACK))
            return END_NEVER; /* it is level for as far as it can be followed */
        if (outcome == VISIT_HELD_BACK &&
            walk->outside == INFINITY) { /* the quantity has a bound of its own */
            walk->end = walk->inside.coordinate;
            if (asked >= 2 * before && distance_come(walk) - before <= 1e-10 * before)
                return END_FOUND;
            distance = 2.5 * larger(distance_come(walk), asked / 10);
            continue;
        }
        bool is_newton = false;
        distance = next_distance(walk, &is_newton);
        walk->end = walk_coordinate(walk, distance);
        const double miss = fabs(profile_root(&trial) - walk->root);
        walk->is_rough = trial.ascent == ASCENT_STUCK || miss > 1e-5;
        if ((is_newton && miss < 1e-7) || walk->outside - distance_come(walk) < 1e-13 * distance_come(walk))
            return END_FOUND;
        if (faces_cliff(walk) && walk->outside != walk->limit) {
            if (++jumps > MOST_JUMPS || (walk->outside == INFINITY && has_levelled(walk, 1e4)))
                return end_at_cliff(walk);
            /* A search from afar may have failed, or found a lower ridge, where one from here will not. */
            walk->outside = walk->barrier < walk->outside ? walk->outside : walk->limit;
            walk->barrier = INFINITY;
            keep(walk, &walk->latest, &walk->inside);
        }
    }
    const enum ending ending = end_at_cliff(walk);
    return ending == END_NEVER ? END_UNKNOWN : ending;
}

enum ending walk_from(struct walk *walk, const struct profile_point *point)
{
    keep(walk, &walk->inside, point);
    if (!point->is_sure) /* it has no slope of its own, so it gets a parabola's */
        walk->inside.slope = walk->direction * 2 * point->drop / distance_come(walk);
    keep(walk, &walk->latest, &walk->inside);
    walk->outside = walk->limit;
    walk->barrier = INFINITY;
    return distance_come(walk) >= walk->farthest
               ? END_NEVER
               : walk_on(walk, smaller(1.02 * distance_come(walk), walk->limit));
}

/* A parameter may reach the end of its range, whatever lies between. */
static bool reaches_boundary(struct walk *walk)
{
    profile_search(&walk->profile, walk->direction * COORDINATE_EDGE, 0, &walk->latest);
    const bool reaches = profile_root(&walk->latest) < walk->root;
    keep(walk, reaches ? &walk->inside : &walk->latest, reaches ? &walk->latest : &walk->inside);
    return reaches;
}

/* From an end of the range, the walk starts where the parameter begins to count. */
static void step_off_boundary(struct walk *walk)
{
    struct profile *profile = &walk->profile;
    const struct objective objective = problem_objective(profile->fit->problem);
    const struct optimum off = search_off_boundary(&objective, profile->fit->point, profile->slot,
                                                   1e-4 * square(walk->root), profile->arena);
    walk->inside.coordinate = profile->top.coordinate = off.point[profile->slot];
    walk->farthest = walk_distance(walk, walk->direction * LAST_LOG);
    walk->latest.is_sure = false;
}

void walk_init(struct walk *walk, const struct profile *profile, double signed_root)
{
    const struct problem *problem = profile->fit->problem;
    const enum parameter_kind kind =
        profile->slot == NO_SLOT ? PARAMETER_UNKNOWN : problem_parameter(problem, profile->slot)->kind;
    *walk = (struct walk){*profile,
                          signed_root > 0 ? -1 : 1,
                          fabs(signed_root),
                          profile->top,
                          profile->top,
                          .has_boundary = profile->slot != NO_SLOT &&
                                          problem_has_boundary(problem, profile->slot, -signed_root),
                          .barrier = INFINITY,
                          .end = profile->top.coordinate};
    walk->inside.point = arena_copy(profile->arena, profile->top.point, problem->size);
    walk->latest.point = arena_copy(profile->arena, profile->top.point, problem->size);
    walk->outside = walk->limit = kind == PARAMETER_EARLIEST && walk->direction > 0
                                      ? walk_distance(walk, problem_threshold(problem, profile->slot))
                                      : INFINITY;
    const bool is_real = profile->target->quantity->range.link == LINK_IDENTITY;
    walk->farthest =
        is_real ? 1e13 * profile->se : larger(1, walk_distance(walk, walk->direction * LAST_LOG));
}

enum ending walk_from_top(struct walk *walk, const struct profile *profile, double signed_root)
{
    walk_init(walk, profile, signed_root);
    if (walk->root < LEAST_ROOT || profile->se == 0 || walk->limit == 0)
        return END_FOUND;
    if (walk->has_boundary && reaches_boundary(walk))
        return END_NEVER;
    if (profile->slot != NO_SLOT &&
        problem_is_on_boundary(profile->fit->problem, profile->fit->point, profile->slot))
        step_off_boundary(walk);
    const bool is_real = profile->target->quantity->range.link == LINK_IDENTITY;
    return walk_on(walk, smaller(smaller(walk->root * profile->se, is_real ? INFINITY : 3), walk->limit / 2));
}
