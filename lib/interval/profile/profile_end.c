#include "interval/profile/profile_end.h"

#include "interval/profile/other_ridges.h"
#include "num/logspace.h"

/* The extreme at which the target is furthest along the walk, if that is beyond a distance. */
static bool furthest_extreme(const struct walk *walk, const struct extremes *extremes, double beyond,
                             struct profile_point *found)
{
    const struct problem *problem = walk->profile.fit->problem;
    const struct target *target = walk->profile.target;
    double best = beyond;
    for (const struct profile_point *far = extremes->of; far < extremes->of + extremes->count; far++) {
        const double coordinate =
            problem_quantity(problem, target->quantity, target->group_in_part, far->point, NULL, NULL);
        if (walk_distance(walk, coordinate) > best && problem_in_range(problem, far->point)) {
            best = walk_distance(walk, coordinate);
            *found = (struct profile_point){coordinate, far->drop, .point = far->point};
        }
    }
    return best > beyond;
}

static enum ending end_within_family(struct walk *walk, const struct profile *profile, double signed_root,
                                     struct extremes *extremes)
{
    const struct problem *problem = profile->fit->problem;
    const struct quantity *quantity = profile->target->quantity;
    enum ending ending = walk_from_top(walk, profile, signed_root);
    const bool is_derived = profile->slot == NO_SLOT;
    const bool doubtful =
        has_several_ridges(problem) || ending == END_UNKNOWN || quantity->kind == QUANTITY_MEAN ||
        (quantity->kind == QUANTITY_HAZARD && law_has_kind(problem->law, PARAMETER_EARLIEST)) ||
        quantity->contrast != CONTRAST_NONE || (is_derived && (problem->size == 1 || profile->se == 0)) ||
        (problem->law->is_formula && (is_derived || walk->latest.ascent != ASCENT_PEAK));
    if (!doubtful || ending == END_NEVER || walk->root < LEAST_ROOT || walk->limit == 0)
        return ending;
    struct profile_point further;
    extremes_find(extremes, profile, walk->root);
    if (furthest_extreme(walk, extremes, walk_distance(walk, walk_reach(walk, ending)), &further))
        ending = walk_from(walk, &further);
    return seek_higher_ridges(walk, ending, extremes);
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

/* A derived quantity's end within a limit, which is at the estimate if that limit does not count. */
static struct profile_end end_within_limit(const struct profile *profile, size_t number, double signed_root)
{
    const struct fit *fit =
        profile->slot == NO_SLOT ? fit_limit(profile->fit->problem, number, profile->arena) : NULL;
    const double root = root_at_limit(profile, fit, signed_root);
    if (!fit || !(root > 0) || fit->flag != FLAG_OK)
        return (struct profile_end){profile->top.coordinate, true, .nearest = profile->top};
    struct profile its;
    profile_init(&its, fit, profile->target, profile->tolerance, profile->arena);
    return profile_end_at(&its, copysign(root, signed_root), &(struct extremes){0});
}

/* A ratio whose divisor may be 0 has no bound on either side (Fieller 1954). */
static bool may_divide_by_zero(const struct profile *profile, double root)
{
    const struct quantity *ratio = profile->target->quantity, divisor = quantity_of_group(ratio);
    if (ratio->contrast != CONTRAST_RATIO || !(divisor.range.low < 0 && divisor.range.high > 0))
        return false;
    const struct target target = {&divisor, .group_in_part = 1};
    struct profile its;
    profile_init(&its, profile->fit, &target, profile->tolerance, profile->arena);
    const double zero = range_coordinate(&divisor.range, 0);
    struct walk walk;
    return walk_from_top(&walk, &its, copysign(root, its.top.coordinate - zero)) != END_FOUND ||
           walk_distance(&walk, walk.end) >= walk_distance(&walk, zero);
}

/* A built-in family's limits are searched on their own, so only a formula's walk can fall short of them. */
static struct profile_end end_of_walk(const struct walk *walk, enum ending ending)
{
    const struct profile *profile = &walk->profile;
    const struct problem *problem = profile->fit->problem;
    struct profile_end end = {ending == END_FOUND ? walk->end : walk->direction * INFINITY,
                              ending != END_UNKNOWN, .nearest = *walk_furthest(walk)};
    const enum quantity_kind kind = profile->target->quantity->kind;
    const bool may_be_at_pole =
        kind == QUANTITY_MEAN || (kind == QUANTITY_QUANTILE && end.coordinate == INFINITY);
    end.is_rough =
        (ending == END_FOUND && walk->is_rough && problem->law->is_formula) ||
        (!may_be_at_pole && target_is_noisy(profile->target, problem, end.nearest.point, profile->arena));
    return end;
}

/* An estimate such as an infinite mean has no slope to follow, so the walk sets out from an extreme. With
 * none, the whole interval is on that edge. */
static struct profile_end end_from_edge(const struct profile *profile, double signed_root,
                                        struct extremes *extremes)
{
    const double edge = profile->top.coordinate;
    const struct profile_end on_edge = {edge, true, .nearest = profile->top};
    if (signed_root * edge < 0)
        return on_edge;
    struct profile moved = *profile;
    struct profile_point start = {0};
    struct walk walk;
    moved.top.coordinate = copysign(LAST_LOG, edge);
    walk_init(&walk, &moved, signed_root);
    extremes_find(extremes, profile, walk.root);
    if (!furthest_extreme(&walk, extremes, 0, &start))
        return on_edge;
    if (isinf(start.coordinate))
        return (struct profile_end){-edge, true, .nearest = start};
    moved.top = (struct profile_point){start.coordinate - walk.direction, .point = start.point};
    moved.se = 1;
    walk_init(&walk, &moved, signed_root);
    const enum ending ending = seek_higher_ridges(&walk, walk_from(&walk, &start), extremes);
    return end_of_walk(&walk, ending);
}

static struct profile_end end_from_top(const struct profile *profile, double signed_root,
                                       struct extremes *extremes)
{
    struct walk walk;
    const enum ending ending = end_within_family(&walk, profile, signed_root, extremes);
    const bool is_open = may_divide_by_zero(profile, signed_root) || runs_off_to_limit(profile, signed_root);
    return end_of_walk(&walk, is_open ? END_NEVER : ending);
}

/* A walk that was lost sought no other ridges, and one of them may pass the end that a limit gave it. */
static struct profile_end end_past_limit(const struct profile *profile, double signed_root,
                                         const struct extremes *extremes, const struct profile_end *end)
{
    struct walk walk;
    walk_init(&walk, profile, signed_root);
    const double distance = walk_distance(&walk, end->coordinate);
    walk.end = end->coordinate;
    walk.latest.slope = walk.direction * square(walk.root) / distance;
    const enum ending ending = seek_higher_ridges(&walk, END_FOUND, extremes);
    return walk_distance(&walk, walk_reach(&walk, ending)) > distance * (1 + 1e-6)
               ? end_of_walk(&walk, ending)
               : *end;
}

struct profile_end profile_end_at(const struct profile *profile, double signed_root,
                                  struct extremes *extremes)
{
    const double top = profile->top.coordinate, outwards = signed_root > 0 ? -1 : 1;
    const bool is_on_edge = isinf(top) || (fabs(top) > LAST_LOG && profile->slot == NO_SLOT &&
                                           profile->target->quantity->range.link != LINK_IDENTITY);
    struct profile_end end = (is_on_edge ? end_from_edge : end_from_top)(profile, signed_root, extremes);
    const bool was_lost = !end.is_known && !is_on_edge;
    for (size_t i = 0; i < MAX_LIMITS && !(end.is_known && end.coordinate == outwards * INFINITY); i++) {
        const struct profile_end limit = end_within_limit(profile, i, signed_root);
        const double reach = limit.is_known ? limit.coordinate : limit.nearest.coordinate,
                     come = end.is_known ? end.coordinate : end.nearest.coordinate;
        /* A walk that was lost on its way to a limit ends where the limit's does. */
        const double slack = end.is_known || isinf(top) ? 0 : 1e-4 * fabs(come - top);
        if (outwards * (reach - come) > -slack) {
            end.coordinate = !limit.is_known || outwards * (reach - come) > 0 ? limit.coordinate : come;
            end.is_known = limit.is_known;
        }
    }
    return was_lost && end.is_known && isfinite(end.coordinate)
               ? end_past_limit(profile, signed_root, extremes, &end)
               : end;
}
