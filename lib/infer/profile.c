#include "infer/profile.h"

#include "infer/start.h"
#include "num/logspace.h"

enum { MOST_VISITS = 150, MOST_RESTARTS = 4 };

/* A walk from the estimate towards one end. Distances are from the estimate, in the walk's direction. */
struct walk {
    const struct profile *profile;
    double direction, root;
    struct profile_point inside, latest; /* the furthest point known to be within the interval */
    double outside;                      /* the nearest distance known to be beyond it */
    double barrier;                      /* the nearest at which the search failed */
    double farthest;                     /* beyond which the value is the edge of its range */
};

enum ending { END_FOUND, END_NEVER, END_UNKNOWN };

static double distance_of(const struct walk *walk, double coordinate)
{
    return walk->direction * (coordinate - walk->profile->top.coordinate);
}

static double coordinate_at(const struct walk *walk, double distance)
{
    return walk->profile->top.coordinate + walk->direction * distance;
}

static double root_of(const struct profile_point *point)
{
    return sqrt(2 * larger(0, point->drop));
}

static void keep(const struct walk *walk, struct profile_point *to, const struct profile_point *from)
{
    double *point = memcpy(to->point, from->point, walk->profile->fit->problem->size * sizeof *point);
    *to = *from;
    to->point = point;
}

/* Newton's step on the root, which is nearly linear, kept within what is known. */
static double next_distance(const struct walk *walk, bool *is_newton)
{
    const struct profile_point *latest = &walk->latest;
    const double inside = distance_of(walk, walk->inside.coordinate),
                 wall = smaller(walk->outside, walk->barrier);
    const double newton = distance_of(walk, latest->coordinate) + (walk->root - root_of(latest)) *
                                                                      root_of(latest) /
                                                                      (walk->direction * latest->slope);
    const double reach = wall < INFINITY ? wall : 2.5 * inside;
    *is_newton = latest->is_sure && newton >= inside * (1 - 1e-9) && newton <= reach * (1 + 1e-9);
    return *is_newton ? newton : wall < INFINITY ? (inside + wall) / 2 : reach;
}

/* Whether, at its present slope, the profile would stay within the interval for many times the distance come.
 */
static bool has_levelled(const struct walk *walk, double times)
{
    const double distance = distance_of(walk, walk->inside.coordinate);
    return times * distance * walk->direction * walk->inside.slope <
           square(walk->root) / 2 - walk->inside.drop;
}

static enum ending walk_on(struct walk *walk, double distance, double *end)
{
    const struct profile *profile = walk->profile;
    struct profile_point trial = {.point = arena_doubles(profile->arena, profile->fit->problem->size)};
    for (int visit = 0; visit < MOST_VISITS; visit++) {
        const double before = distance_of(walk, walk->inside.coordinate);
        const bool from_latest = walk->latest.is_sure && fabs(distance_of(walk, walk->latest.coordinate) -
                                                              distance) < distance - before;
        profile_visit(profile, from_latest ? &walk->latest : &walk->inside, coordinate_at(walk, distance),
                      &trial);
        keep(walk, &walk->latest, &trial);
        const double reached = distance_of(walk, trial.coordinate);
        if (root_of(&trial) < walk->root && reached > before) {
            const bool level = fabs(trial.drop - walk->inside.drop) < 1e-7 && reached > 2 * before &&
                               before > 10 * smaller(1, profile->se);
            keep(walk, &walk->inside, &trial);
            if (walk->outside == INFINITY &&
                (reached >= walk->farthest || (level && has_levelled(walk, 1e4))))
                return END_NEVER;
        } else if (trial.is_sure && root_of(&trial) >= walk->root) {
            walk->outside = smaller(walk->outside, reached);
        } else {
            walk->barrier = distance;
        }
        bool is_newton = false;
        distance = smaller(next_distance(walk, &is_newton), 1.01 * walk->farthest);
        const double inside = distance_of(walk, walk->inside.coordinate);
        *end = coordinate_at(walk, distance);
        if ((is_newton && fabs(root_of(&trial) - walk->root) < 1e-7) ||
            walk->outside - inside < 1e-13 * inside)
            return END_FOUND;
        if (walk->barrier - inside < 1e-3 * inside) {
            if (walk->outside == INFINITY)
                break;
            walk->barrier = INFINITY; /* from so near, it may succeed */
        }
    }
    return walk->outside == INFINITY && has_levelled(walk, 3) ? END_NEVER : END_UNKNOWN;
}

/* With several peaks, the end that was found may lie on a lower ridge, or in a dip before another peak. */
static bool find_higher_ground(struct walk *walk, double end)
{
    static const double further[] = {1.2, 1.5, 2, 3};
    const struct profile *profile = walk->profile;
    const struct problem *problem = profile->fit->problem;
    const bool has_odds = law_parameter_of_kind(problem->law, PARAMETER_ODDS) < problem->law->parameters;
    if (!has_odds && !problem->law->family->several_peaks &&
        !(problem->law->is_formula && problem->law->parameters > 2))
        return false;
    const struct starts starts = starts_new(problem, NEWTON_ROUGH, profile->arena);
    struct profile_point trial = {.point = arena_doubles(profile->arena, problem->size)};
    const size_t other_starts = has_odds ? 0 : starts_for_peaks(problem->law);
    for (size_t i = 0; i < other_starts + COUNT_OF(further); i++) {
        if (i < other_starts && starts_point(&starts, i, trial.point, profile->arena))
            profile_search(profile, end, walk->latest.slope, &trial);
        else if (i >= other_starts)
            profile_visit(profile, &walk->latest,
                          coordinate_at(walk, further[i - other_starts] * distance_of(walk, end)), &trial);
        if (root_of(&trial) < walk->root - 1e-5 &&
            distance_of(walk, trial.coordinate) >= distance_of(walk, end)) {
            keep(walk, &walk->inside, &trial);
            keep(walk, &walk->latest, &trial);
            walk->outside = walk->barrier = INFINITY;
            return true;
        }
    }
    return false;
}

/* Odds may reach either edge, whatever lies between. From an edge, the walk starts where the mixture's
 * lesser part begins to count. Returns whether the end is the edge ahead. */
static bool odds_reach_edge(struct walk *walk, struct profile *profile)
{
    const struct problem *problem = profile->fit->problem;
    profile_search(profile, walk->direction * COORDINATE_EDGE, 0, &walk->latest);
    if (root_of(&walk->latest) < walk->root)
        return true;
    if (profile->fit->edge[profile->slot]) {
        double coordinate[MAX_PARAMETERS];
        problem_coordinates(problem, profile->target->group_in_part, profile->fit->point, coordinate);
        profile->top.coordinate = coordinate[law_parameter_of_kind(problem->law, PARAMETER_RATE)] -
                                  walk->direction * (12 + log(problem->mass));
        walk->inside.coordinate = profile->top.coordinate;
    }
    walk->latest.is_sure = false;
    return false;
}

static double first_distance(const struct walk *walk)
{
    const bool is_real = walk->profile->target->quantity->scale.link == LINK_IDENTITY;
    return smaller(smaller(walk->root * walk->profile->se, is_real ? INFINITY : 3), walk->outside / 2);
}

static enum ending find_end(const struct profile *given, double signed_root, double *end)
{
    struct profile profile = *given;
    const struct problem *problem = profile.fit->problem;
    const enum parameter_kind kind =
        profile.slot == NO_SLOT ? PARAMETER_UNKNOWN : problem_parameter(problem, profile.slot)->kind;
    struct walk walk = {
        &profile, signed_root > 0 ? -1 : 1, fabs(signed_root), profile.top, profile.top, INFINITY, INFINITY,
        0};
    walk.inside.point = arena_copy(profile.arena, profile.top.point, problem->size);
    walk.latest.point = arena_copy(profile.arena, profile.top.point, problem->size);
    *end = profile.top.coordinate;
    if (kind == PARAMETER_EARLIEST && walk.direction > 0)
        walk.outside = distance_of(&walk, problem_threshold(problem, profile.slot));
    if (walk.root < 1e-9 || profile.se == 0 || walk.outside == 0)
        return END_FOUND;
    enum ending ending = END_NEVER;
    if (kind != PARAMETER_ODDS || !odds_reach_edge(&walk, &profile)) {
        walk.farthest = profile.target->quantity->scale.link == LINK_IDENTITY
                            ? 1e13 * profile.se
                            : larger(1, distance_of(&walk, walk.direction * 746));
        ending = walk_on(&walk, first_distance(&walk), end);
        for (int i = 0; i < MOST_RESTARTS && ending == END_FOUND && find_higher_ground(&walk, *end); i++)
            ending = walk_on(&walk, 1.1 * distance_of(&walk, walk.inside.coordinate), end);
    }
    if (ending != END_FOUND)
        *end = walk.direction * INFINITY;
    return ending;
}

void profile_ends(const struct profile *profile, double lower_root, double upper_root, struct result *result)
{
    const struct scale *scale = &profile->target->quantity->scale;
    if (!isfinite(profile->top.coordinate)) {
        result->reason = "an estimate on the edge of its range has no profile to follow";
        return;
    }
    for (int i = 0; i < 2; i++) {
        const double root = i == 0 ? lower_root : upper_root;
        double end = NAN;
        if (!isnan(root) && find_end(profile, root, &end) == END_UNKNOWN)
            result_doubt(result, FLAG_UNSTABLE,
                         "the profile could not be followed to one end of an interval, which is given as the "
                         "edge of the range");
        *(i == 0 ? &result->lower : &result->upper) =
            isnan(end) ? NAN : clamp(scale_value(scale, end), scale->low, scale->high);
    }
}

double profile_signed_root(const struct profile *profile, double coordinate)
{
    const struct problem *problem = profile->fit->problem;
    const double offset = coordinate - profile->top.coordinate;
    if (offset == 0 || !isfinite(offset))
        return offset == 0 ? 0 : NAN;
    struct profile_point point[2] = {{.point = arena_doubles(profile->arena, problem->size)},
                                     {.point = arena_doubles(profile->arena, problem->size)}};
    const struct profile_point *from = &profile->top;
    double goal = coordinate;
    for (int visit = 0, next = 0; visit < 30; visit++) {
        struct profile_point *found = &point[next];
        profile_visit(profile, from, goal, found);
        if (!found->is_sure) {
            goal = (goal + from->coordinate) / 2;
            continue;
        }
        const double short_by = coordinate - found->coordinate, root = root_of(found);
        if (fabs(short_by) <= 2e-3 * fabs(offset))
            return -copysign(root > 1e-6 ? root + short_by * found->slope / root : root, offset);
        from = found;
        next = !next;
        goal = coordinate;
    }
    return NAN;
}

void profile_interval(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                      struct result *result, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct profile profile;
    profile_init(&profile, fit, target, 1e-8, arena);
    const bool on_threshold = profile.slot != NO_SLOT && fit->edge[profile.slot] &&
                              problem_parameter(fit->problem, profile.slot)->kind == PARAMETER_EARLIEST;
    double lower_root = confidence->z, upper_root = -confidence->z;
    if (on_threshold) { /* the ratio is chi-square with 2 degrees of freedom, and all of it lies below the
                           estimate */
        lower_root = sqrt(-2 * log1p(-confidence->level));
        upper_root = confidence->side == SIDE_UPPER ? sqrt(-2 * log(confidence->level)) : 0;
    }
    profile_ends(&profile, confidence->side == SIDE_UPPER ? NAN : lower_root,
                 confidence->side == SIDE_LOWER ? NAN : upper_root, result);
    confidence_open_end(confidence, &target->quantity->scale, result);
    arena_release(arena, mark);
}
