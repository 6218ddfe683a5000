#include "infer/profile_end.h"

#include "infer/start.h"
#include "infer/walk.h"
#include "num/logspace.h"

enum { MOST_RESTARTS = 4 };

static bool has_several_ridges(const struct law *law)
{
    return law_parameter_of_kind(law, PARAMETER_ODDS) < law->parameters || law->family->several_peaks ||
           (law->is_formula && law->parameters > 2);
}

/* The end that was found may lie on a lower ridge, or in a dip before another peak. */
static bool find_higher_ground(const struct walk *walk, struct profile_point *found)
{
    static const double further[] = {1.2, 1.5, 2, 3};
    const struct profile *profile = &walk->profile;
    const struct problem *problem = profile->fit->problem;
    const struct starts starts = starts_new(problem, NEWTON_ROUGH, profile->arena);
    const bool has_odds = law_parameter_of_kind(problem->law, PARAMETER_ODDS) < problem->law->parameters;
    const size_t other_starts = has_odds && problem->groups == 1 ? 0 : starts_for_peaks(problem->law);
    const double distance = walk_distance(walk, walk->end);
    for (size_t i = 0; i < other_starts + COUNT_OF(further); i++) {
        if (i < other_starts) {
            starts_point(&starts, i, found->point, profile->arena);
            struct profile steadied = *profile; /* or every start may slide to the same ridge */
            steadied.holds_limits = true;
            if (problem->law->limit[0])
                profile_search(&steadied, walk->end, walk->latest.slope, found);
            profile_search(profile, walk->end, walk->latest.slope, found);
        } else {
            profile_visit(profile, &walk->latest, walk_coordinate(walk, further[i - other_starts] * distance),
                          found);
        }
        const double short_by = larger(0, distance - walk_distance(walk, found->coordinate));
        if (short_by < 0.02 * distance &&
            found->drop + short_by * fabs(found->slope) < square(walk->root) / 2 - 1e-5)
            return true;
    }
    return false;
}

/* The ends of the other parameters' intervals are far-flung points of the same region. One of them may lie
 * beyond the walk: past a turning point of the quantity, on the way to a limit, or where the mean is
 * infinite. */
static bool find_outpost(const struct walk *walk, double beyond, struct profile_point *found)
{
    const struct profile *profile = &walk->profile;
    const struct problem *problem = profile->fit->problem;
    const struct target *target = profile->target;
    double best = beyond;
    for (size_t s = 0; s < problem->size; s++) {
        const size_t group =
            problem->slot[s].group == ALL_GROUPS ? target->group_in_part : problem->slot[s].group;
        if (s == profile->slot || (group != target->group_in_part && problem->groups > 2))
            continue;
        const struct quantity parameter = {.parameter = problem->slot[s].parameter,
                                           .group_scale = *problem_scale(problem, s),
                                           .scale = *problem_scale(problem, s)};
        const struct target other = {&parameter, .group_in_part = group};
        struct profile its;
        profile_init(&its, profile->fit, &other, NEWTON_ROUGH, profile->arena);
        for (int side = -1; side <= 1; side += 2) {
            struct walk scout;
            walk_from_top(&scout, &its, side * walk->root * (1 - 1e-4));
            const struct profile_point *far = walk_furthest(&scout);
            const double coordinate =
                problem_quantity(problem, target->quantity, target->group_in_part, far->point, NULL, NULL);
            if (walk_distance(walk, coordinate) > best && problem_in_range(problem, far->point)) {
                best = walk_distance(walk, coordinate);
                *found = (struct profile_point){coordinate, far->drop, 0, false, far->point};
            }
        }
    }
    return best > beyond;
}

static enum ending end_within_family(struct walk *walk, const struct profile *profile, double signed_root)
{
    const struct problem *problem = profile->fit->problem;
    const bool ridges = has_several_ridges(problem->law) && problem->size > 1;
    struct profile_point further = {.point = arena_doubles(profile->arena, problem->size)};
    enum ending ending = walk_from_top(walk, profile, signed_root);
    if (ending == END_NEVER || walk->root < LEAST_ROOT || walk->limit == 0)
        return ending;
    const struct quantity *quantity = profile->target->quantity;
    const bool doubtful = ridges || problem->law->is_formula || profile->se == 0 || ending == END_UNKNOWN ||
                          problem->size == 1 || quantity->kind == QUANTITY_MEAN ||
                          quantity->contrast != CONTRAST_NONE;
    if (doubtful && find_outpost(walk, walk_distance(walk, walk_reach(walk, ending)), &further))
        ending = walk_from(walk, &further);
    for (int i = 0; i < MOST_RESTARTS && ridges && ending == END_FOUND && find_higher_ground(walk, &further);
         i++)
        ending = walk_from(walk, &further);
    return ending;
}

/* Members come as near to a limiting family as asked, so its own interval, down to the same height, is part
 * of theirs. This is the size of the signed root at that interval's ends: NaN if the limit is too low to
 * count. */
static double root_at_limit(const struct profile *profile, const struct fit *limit, double signed_root)
{
    return limit ? sqrt(square(signed_root) - 2 * (profile->fit->loglik - limit->loglik)) : NAN;
}

static bool runs_off_to_limit(const struct profile *profile, double signed_root)
{
    const struct problem *problem = profile->fit->problem;
    for (size_t i = 0; i < MAX_LIMITS && profile->slot != NO_SLOT; i++) {
        const struct limit *limit = &problem->law->family->limit[i];
        const size_t parameter = profile->target->quantity->parameter;
        const int direction = parameter == limit->parameter ? limit->direction : limit->along[parameter];
        if (direction * signed_root < 0 &&
            root_at_limit(profile, fit_limit(problem, i, profile->arena), signed_root) > 0)
            return true;
    }
    return false;
}

/* How far a derived quantity's interval reaches within a limit, or -inf. */
static double reach_of_limit(const struct walk *walk, size_t number)
{
    const struct profile *profile = &walk->profile;
    const struct fit *fit =
        profile->slot == NO_SLOT ? fit_limit(profile->fit->problem, number, profile->arena) : NULL;
    const double root = root_at_limit(profile, fit, walk->root);
    if (!fit || !(root > 0) || fit->flag != FLAG_OK)
        return -INFINITY;

    struct profile its;
    struct walk other;
    profile_init(&its, fit, profile->target, profile->tolerance, profile->arena);
    if (!isfinite(its.top.coordinate))
        return walk_distance(walk, its.top.coordinate);
    const enum ending ending = end_within_family(&other, &its, -walk->direction * root);
    return walk_distance(walk, walk_reach(&other, ending));
}

/* A ratio whose divisor may be 0 has no bound on either side (Fieller 1954). */
static bool may_divide_by_zero(const struct profile *profile, double root)
{
    struct quantity divisor = *profile->target->quantity;
    if (divisor.contrast != CONTRAST_RATIO || !(divisor.group_scale.low < 0 && divisor.group_scale.high > 0))
        return false;
    divisor.contrast = CONTRAST_NONE;
    divisor.scale = divisor.group_scale;
    const struct target target = {&divisor, .group_in_part = 1};
    struct profile its;
    profile_init(&its, profile->fit, &target, profile->tolerance, profile->arena);
    const double zero = scale_coordinate(&divisor.scale, 0);
    struct walk walk;
    return walk_from_top(&walk, &its, copysign(root, its.top.coordinate - zero)) != END_FOUND ||
           walk_distance(&walk, walk.end) >= walk_distance(&walk, zero);
}

static struct profile_end end_of_walk(const struct walk *walk, enum ending ending)
{
    return (struct profile_end){ending == END_FOUND ? walk->end : walk->direction * INFINITY,
                                ending != END_UNKNOWN, *walk_furthest(walk)};
}

/* An estimate such as an infinite mean has no slope to follow, so the walk sets out from an outpost. With
 * none, the whole interval is on that edge. */
static struct profile_end end_from_edge(const struct profile *profile, double signed_root)
{
    const double edge = profile->top.coordinate;
    struct profile moved = *profile;
    struct profile_point outpost = {0};
    struct walk walk;
    moved.top.coordinate = copysign(LAST_LOG, edge);
    walk_init(&walk, &moved, signed_root);
    if (walk.direction * edge > 0 || !find_outpost(&walk, 0, &outpost))
        return (struct profile_end){edge, true, profile->top};
    moved.top = (struct profile_point){outpost.coordinate - walk.direction, .point = outpost.point};
    moved.se = 1;
    walk_init(&walk, &moved, signed_root);
    return end_of_walk(&walk, isfinite(outpost.coordinate) ? walk_from(&walk, &outpost) : END_NEVER);
}

struct profile_end profile_end_at(const struct profile *profile, double signed_root)
{
    if (isinf(profile->top.coordinate))
        return end_from_edge(profile, signed_root);
    struct walk walk;
    enum ending ending = end_within_family(&walk, profile, signed_root);
    if (ending != END_NEVER &&
        (may_divide_by_zero(profile, signed_root) || runs_off_to_limit(profile, signed_root)))
        ending = END_NEVER;
    for (size_t i = 0; i < MAX_LIMITS && ending != END_NEVER; i++) {
        const double reach = reach_of_limit(&walk, i), come = walk_distance(&walk, walk_reach(&walk, ending));
        if (reach > come * (1 - 1e-4)) {
            walk.end = walk_coordinate(&walk, larger(reach, come));
            ending = END_FOUND;
        }
    }
    return end_of_walk(&walk, ending);
}
