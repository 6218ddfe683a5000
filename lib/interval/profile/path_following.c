#include "interval/profile/path_following.h"

#include "fit/edges/search.h"
#include "law/combined/parts.h"
#include "num/logspace.h"

enum { MOST_VISITS = 150, MOST_JUMPS = 3, MOST_SHORT_STEPS = 8 };

static void keep(const struct path *path, struct profile_point *to, const struct profile_point *from)
{
    double *point = memcpy(to->point, from->point, path->profile.fit->model->size * sizeof *point);
    *to = *from;
    to->point = point;
}

static double distance_come(const struct path *path)
{
    return path_distance(path, path->inside.coordinate);
}

/* Newton's step on the root, which is nearly linear, kept within what is known. */
static double next_distance(const struct path *path, bool *is_newton)
{
    const struct profile_point *latest = &path->latest;
    const double inside = distance_come(path), bound = smaller(path->outside, path->barrier),
                 root = profile_root(latest);
    const double newton = path_distance(path, latest->coordinate) +
                          (path->root - root) * root / (path->direction * latest->slope);
    const double reach = bound < INFINITY ? bound : 2.5 * inside;
    const bool is_above_peak = root == 0 && law_takes_local_peak(path->profile.fit->model->law);
    *is_newton =
        latest->is_sure && !is_above_peak && newton >= inside * (1 - 1e-9) && newton <= reach * (1 + 1e-9);
    return smaller(*is_newton         ? newton
                   : bound < INFINITY ? (inside + bound) / 2
                                      : reach,
                   1.01 * path->farthest);
}

/* Whether, at its present slope, the profile stays within the interval for so many times the way come. */
static bool stays_within(const struct path *path, double times)
{
    return times * distance_come(path) * path->direction * path->inside.slope <
           square(path->root) / 2 - path->inside.drop;
}

/* Where the range has an end ahead, the profile is known to fall before it. */
static bool has_levelled(const struct path *path, double times)
{
    return !path->has_boundary && stays_within(path, times);
}

/* Whether going twice as far has added next to nothing to the drop. It must be told early, since further
 * along such a ridge the likelihood drowns in rounding. */
static bool is_dying_away(const struct path *path, double before, double drop_before)
{
    const double fall = fabs(path->inside.drop - drop_before),
                 spare = square(path->root) / 2 - path->inside.drop;
    return has_levelled(path, 20) && (fall < smaller(2e-3 * spare, 0.3 * drop_before) ||
                                      (fall < 1e-7 && before > 10 * smaller(1, path->profile.se)));
}

/* As a threshold goes far off, the drop nears its limit as 1 over the distance does. So does that of a
 * parameter which goes with it, whose coordinate is about the distance's logarithm. */
static bool levels_off_with_threshold(const struct path *path)
{
    const struct model *model = path->profile.fit->model;
    const size_t c = path->profile.coefficient;
    const double come = distance_come(path);
    return c != NO_COEFFICIENT && has_far_threshold(model, path->inside.point) &&
           come * fabs(path->inside.slope) < 0.2 * path->inside.drop &&
           has_levelled(path, threshold_side(model, c) ? 3 : 3 / come);
}

enum visit { VISIT_PLAIN, VISIT_LEVEL, VISIT_FARTHEST, VISIT_HELD_BACK };

/* A long step may land on another peak, or pass over a dip below the cut. So the path goes on in short ones
 * while they stay within the interval. Returns the distance for the last. */
static double walk_towards(struct path *path, double distance, struct profile_point *trial)
{
    const double come = distance_come(path), step = larger(come / 5, smaller(path->profile.se, distance) / 3);
    const size_t steps = (size_t)clamp(ceil((distance - come) / step), 1, MOST_SHORT_STEPS);
    for (size_t k = 1; k < steps; k++) {
        const double next = come + (distance - come) * (double)k / (double)steps;
        profile_visit(&path->profile, &path->inside, path_coordinate(path, next), trial);
        if (!(profile_root(trial) < path->root &&
              path_distance(path, trial->coordinate) > distance_come(path)) ||
            (has_far_threshold(path->profile.fit->model, trial->point) &&
             !has_far_threshold(path->profile.fit->model, path->inside.point)))
            return next;
        keep(path, &path->inside, trial);
        keep(path, &path->latest, trial);
    }
    return distance;
}

static enum visit visit(struct path *path, double distance, struct profile_point *trial)
{
    const double before = distance_come(path), drop_before = path->inside.drop;
    if (law_takes_local_peak(path->profile.fit->model->law))
        distance = walk_towards(path, distance, trial);
    const bool from_latest =
        path->latest.is_sure && (!path->inside.is_sure || fabs(path_distance(path, path->latest.coordinate) -
                                                               distance) < distance - distance_come(path));
    profile_visit(&path->profile, from_latest ? &path->latest : &path->inside,
                  path_coordinate(path, distance), trial);
    keep(path, &path->latest, trial);
    const double reached = path_distance(path, trial->coordinate);
    const bool is_inside = profile_root(trial) < path->root;
    if (is_inside && reached > distance_come(path))
        keep(path, &path->inside, trial);
    else if (!trial->is_sure || (!is_inside && reached <= distance_come(path)))
        path->barrier = distance;
    else if (!is_inside)
        path->outside = smaller(path->outside, reached);
    if (!is_inside)
        return VISIT_PLAIN;
    if (trial->is_sure && reached - before < (distance - before) / 4 &&
        profile_root(trial) < path->root - 1e-3)
        return VISIT_HELD_BACK;
    if (reached >= path->farthest)
        return VISIT_FARTHEST;
    if (levels_off_with_threshold(path))
        return VISIT_LEVEL;
    return reached > 2 * before && is_dying_away(path, before, drop_before) ? VISIT_LEVEL : VISIT_PLAIN;
}

/* Whether the bound ahead is so near that the profile could reach the cut before it only by a jump. */
static bool faces_jump(const struct path *path)
{
    const double come = distance_come(path), room = (smaller(path->outside, path->barrier) - come) / come;
    return room < 1e-3 && (path->barrier < path->outside || stays_within(path, 1e3 * room));
}

/* Near a limit, heights are too rough for Newton's method, and then cannot be had at all. */
static enum ending end_at_jump(struct path *path)
{
    const double come = distance_come(path), spare = square(path->root) / 2 - path->inside.drop;
    path->end = path->inside.coordinate;
    path->is_rough = true;
    if (law_takes_local_peak(path->profile.fit->model->law)) /* the peak that was followed has ended */
        return profile_root(&path->inside) > path->root - 1e-6 ? END_FOUND : END_UNKNOWN;
    if (path->inside.is_sure && !path->has_boundary && come > path->profile.se &&
        3 * come * fabs(path->inside.slope) < spare)
        return END_NEVER;
    return profile_root(&path->inside) > path->root - 1e-3 ? END_FOUND : END_UNKNOWN;
}

static enum ending follow(struct path *path, double distance)
{
    struct profile_point trial = {.point =
                                      arena_doubles(path->profile.arena, path->profile.fit->model->size)};
    /* A quantile far in a tail, say, may cross a long plateau as one part of a mixture takes over from
     * another. */
    const bool may_fall_again = path->profile.coefficient == NO_COEFFICIENT &&
                                path->profile.target->quantity->range.link != LINK_IDENTITY;
    double plateau_floor = -INFINITY; /* the drop by which a plateau has been left */
    for (int visits = 0, jumps = 0; visits < MOST_VISITS; visits++) {
        const double before = distance_come(path), asked = distance;
        const enum visit outcome = visit(path, distance, &trial);
        if (outcome == VISIT_LEVEL && path->outside == INFINITY)
            plateau_floor = 0.9 * path->inside.drop + 0.1 * square(path->root) / 2;
        const bool is_level = path->inside.drop < plateau_floor;
        if (path->outside == INFINITY && (outcome == VISIT_FARTHEST || (is_level && !may_fall_again)))
            return END_NEVER;
        if (is_level && (!trial.is_sure || outcome == VISIT_HELD_BACK))
            return END_NEVER; /* it is level for as far as it can be followed */
        if (outcome == VISIT_HELD_BACK &&
            path->outside == INFINITY) { /* the quantity has a bound of its own */
            path->end = path->inside.coordinate;
            if (asked >= 2 * before && distance_come(path) - before <= 1e-10 * before)
                return END_FOUND;
            distance = 2.5 * larger(distance_come(path), asked / 10);
            continue;
        }
        if (distance_come(path) > path->limit * (1 - 1e-9) &&
            law_takes_local_peak(path->profile.fit->model->law)) {
            path->end = path_coordinate(path, path->limit); /* where the likelihood itself has no value */
            path->is_rough = false;
            return END_FOUND;
        }
        bool is_newton = false;
        distance = next_distance(path, &is_newton);
        path->end = path_coordinate(path, distance);
        const double miss = fabs(profile_root(&trial) - path->root);
        path->is_rough = trial.ascent == ASCENT_STUCK || miss > 1e-5;
        if ((is_newton && miss < 1e-7) || path->outside - distance_come(path) < 1e-13 * distance_come(path))
            return END_FOUND;
        if (faces_jump(path) && path->outside != path->limit) {
            if (++jumps > MOST_JUMPS || (path->outside == INFINITY && has_levelled(path, 1e4)))
                return end_at_jump(path);
            /* A search from afar may have failed, or found a lower ridge, where one from here will not. */
            path->outside = path->barrier < path->outside ? path->outside : path->limit;
            path->barrier = INFINITY;
            keep(path, &path->latest, &path->inside);
        }
    }
    const enum ending ending = end_at_jump(path);
    return ending == END_NEVER ? END_UNKNOWN : ending;
}

enum ending path_from(struct path *path, const struct profile_point *point)
{
    keep(path, &path->inside, point);
    if (!point->is_sure) /* it has no slope of its own, so it gets a parabola's */
        path->inside.slope = path->direction * 2 * point->drop / distance_come(path);
    keep(path, &path->latest, &path->inside);
    path->outside = path->limit;
    path->barrier = INFINITY;
    return distance_come(path) >= path->farthest
               ? END_NEVER
               : follow(path, smaller(1.02 * distance_come(path), path->limit));
}

/* A parameter may reach the end of its range, whatever lies between. */
static bool reaches_boundary(struct path *path)
{
    profile_search(&path->profile, path->direction * COORDINATE_EDGE, 0, &path->latest);
    const bool reaches = profile_root(&path->latest) < path->root;
    keep(path, reaches ? &path->inside : &path->latest, reaches ? &path->latest : &path->inside);
    return reaches;
}

/* From an end of the range, the path starts where the parameter begins to count. */
static void step_off_boundary(struct path *path)
{
    struct profile *profile = &path->profile;
    const struct optimum off =
        search_off_boundary(profile->fit->model, profile->fit->point, profile->coefficient,
                            1e-4 * square(path->root), profile->arena);
    path->inside.coordinate = profile->top.coordinate = off.point[profile->coefficient];
    path->farthest = path_distance(path, path->direction * LAST_LOG);
    path->latest.is_sure = false;
}

void path_init(struct path *path, const struct profile *profile, double signed_root)
{
    const struct model *model = profile->fit->model;
    const bool meets_data =
        profile->coefficient != NO_COEFFICIENT &&
        (signed_root > 0 ? model_is_last_time : model_is_threshold)(model, profile->coefficient);
    *path = (struct path){*profile,
                          signed_root > 0 ? -1 : 1,
                          fabs(signed_root),
                          profile->top,
                          profile->top,
                          .has_boundary = profile->coefficient != NO_COEFFICIENT &&
                                          model_is_closed(model, profile->coefficient, -signed_root),
                          .barrier = INFINITY,
                          .end = profile->top.coordinate};
    path->inside.point = arena_copy(profile->arena, profile->top.point, model->size);
    path->latest.point = arena_copy(profile->arena, profile->top.point, model->size);
    path->outside = path->limit =
        meets_data ? path_distance(path, model_bound(model, profile->coefficient)) : INFINITY;
    /* A formula may have no value on the bound itself, and then the estimate stands just off it. */
    if (meets_data && path->limit < 1e-11 * model->unit[profile->coefficient] + 1e-14 * fabs(path->end))
        path->outside = path->limit = 0;
    const bool is_real = profile->target->quantity->range.link == LINK_IDENTITY;
    path->farthest =
        is_real ? 1e13 * profile->se : larger(1, path_distance(path, path->direction * LAST_LOG));
}

enum ending path_from_top(struct path *path, const struct profile *profile, double signed_root)
{
    path_init(path, profile, signed_root);
    if (path->root < LEAST_ROOT || profile->se == 0 || path->limit == 0)
        return END_FOUND;
    if (path->has_boundary && reaches_boundary(path))
        return END_NEVER;
    if (profile->coefficient != NO_COEFFICIENT &&
        model_is_on_boundary(profile->fit->model, profile->fit->point, profile->coefficient))
        step_off_boundary(path);
    const bool is_real = profile->target->quantity->range.link == LINK_IDENTITY;
    return follow(path, smaller(smaller(path->root * profile->se, is_real ? INFINITY : 3), path->limit / 2));
}
