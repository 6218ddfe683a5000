/* The furthest value of a target at which the profile is still above a cut, over all its ridges. */
#include "interval/profile/profile.h"

#include "fit/edges/search.h"
#include "fit/maximum.h"
#include "interval/profile/path_following.h"
#include "num/logspace.h"

/* The extreme at which the target is furthest along the path, if that is beyond a distance. */
static bool furthest_extreme(const struct path *path, const struct extremes *extremes, double beyond,
                             struct profile_point *found)
{
    const struct model *model = path->profile.fit->model;
    const struct target *target = path->profile.target;
    double best = beyond;
    for (const struct profile_point *far = extremes->of; far < extremes->of + extremes->count; far++) {
        const double coordinate = target_at(target, model, far->point);
        if (path_distance(path, coordinate) > best && model_in_range(model, far->point)) {
            best = path_distance(path, coordinate);
            *found = (struct profile_point){coordinate, far->drop, .point = far->point};
        }
    }
    return best > beyond;
}

static enum ending end_within_family(struct path *path, const struct profile *profile, double signed_root,
                                     struct extremes *extremes)
{
    const struct model *model = profile->fit->model;
    const struct quantity *quantity = profile->target->quantity;
    enum ending ending = path_from_top(path, profile, signed_root);
    const bool is_derived = profile->coefficient == NO_COEFFICIENT;
    const bool doubtful =
        has_several_ridges(model) || path_is_on_limit(path) || ending == END_UNKNOWN ||
        quantity_has(quantity, USES_MEAN) ||
        (quantity_has(quantity, USES_HAZARD) && law_has_edge(model->law, EDGE_EARLIEST)) ||
        quantity->contrast != CONTRAST_NONE || (is_derived && (model->size == 1 || profile->se == 0)) ||
        (model->law->has_unknown_limits && (is_derived || path->latest.ascent != ASCENT_PEAK));
    if (!doubtful || ending == END_NEVER || path->root < LEAST_ROOT || path->limit == 0)
        return ending;
    struct profile_point further;
    extremes_find(extremes, profile, path->root);
    if (furthest_extreme(path, extremes, path_distance(path, path_reach(path, ending)), &further))
        ending = path_from(path, &further);
    return seek_higher_ridges(path, ending, extremes);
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
    const struct model *model = profile->fit->model;
    for (size_t i = 0; i < model->law->limits && profile->coefficient != NO_COEFFICIENT; i++) {
        const int direction = model->law->limit[i].direction[profile->target->quantity->parameter];
        if (direction * signed_root < 0 &&
            root_at_limit(profile, fit_limit(model, i, profile->arena), signed_root) > 0)
            return true;
    }
    return false;
}

/* A derived quantity's end within a limit, which is at the estimate if that limit does not count. */
static struct profile_end end_within_limit(const struct profile *profile, size_t number, double signed_root)
{
    const struct fit *fit = profile->coefficient == NO_COEFFICIENT
                                ? fit_limit(profile->fit->model, number, profile->arena)
                                : NULL;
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
    const struct quantity *ratio = profile->target->quantity, divisor = quantity_compared(ratio);
    if (ratio->contrast != CONTRAST_RATIO || !(divisor.range.low < 0 && divisor.range.high > 0))
        return false;
    const struct target target = target_side(profile->target, &divisor, 1, false);
    struct profile its;
    profile_init(&its, profile->fit, &target, profile->tolerance, profile->arena);
    const double zero = range_coordinate(&divisor.range, 0);
    struct path path;
    return path_from_top(&path, &its, copysign(root, its.top.coordinate - zero)) != END_FOUND ||
           path_distance(&path, path.end) >= path_distance(&path, zero);
}

/* A hazard has no upper bound if the support may end by its time. A path would stop at rounding on the way.
 */
static bool support_may_have_ended(const struct profile *profile, double signed_root)
{
    const struct model *model = profile->fit->model;
    const struct quantity *hazard = profile->target->quantity;
    if (!quantity_has(hazard, USES_HAZARD) || signed_root > 0 || model->strata > 1 || model->covariates ||
        model->law->parts > 0)
        return false;
    for (size_t c = 0; c < model->size; c++) {
        if (!model_is_last_time(model, c))
            continue;
        const struct target last_time = target_of_coefficient(model, c, false, profile->arena);
        struct profile its;
        profile_init(&its, profile->fit, &last_time, profile->tolerance, profile->arena);
        struct path path;
        const enum ending ending = path_from_top(&path, &its, -signed_root);
        return path_reach(&path, ending) <= law_axis(model->law, hazard->argument);
    }
    return false;
}

/* A built-in family's limits are searched on their own, so only a formula's path can fall short of them. */
static struct profile_end end_of_path(const struct path *path, enum ending ending)
{
    const struct profile *profile = &path->profile;
    const struct model *model = profile->fit->model;
    struct profile_end end = {ending == END_FOUND ? path->end : path->direction * INFINITY,
                              ending != END_UNKNOWN, .nearest = *path_furthest(path)};
    const struct quantity *quantity = profile->target->quantity;
    const bool may_be_at_pole = quantity_has(quantity, USES_MEAN) ||
                                (quantity_has(quantity, USES_QUANTILE) && end.coordinate == INFINITY);
    end.is_rough =
        (ending == END_FOUND && path->is_rough && model->law->may_lose_digits) ||
        (!may_be_at_pole && target_is_noisy(profile->target, model, end.nearest.point, profile->arena));
    return end;
}

/* That of a time on the whole line. */
static double unit_of_places(const struct model *model)
{
    for (size_t c = 0; c < model->size && model->law->parts > 0; c++)
        if (model_parameter(model, c)->is_place && !model_column(model, c)->x)
            return model->unit[c];
    return 1;
}

/* An estimate such as an infinite mean has no slope to follow, so the path sets out from an extreme. With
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
    struct path path;
    const bool is_real = profile->target->quantity->range.link == LINK_IDENTITY;
    const double unit = is_real ? unit_of_places(profile->fit->model) : 1;
    moved.top.coordinate =
        copysign(is_real && profile->fit->model->law->parts > 0 ? 1e9 * unit : LAST_LOG, edge);
    path_init(&path, &moved, signed_root);
    extremes_find(extremes, profile, path.root);
    if (!furthest_extreme(&path, extremes, 0, &start))
        return on_edge;
    if (isinf(start.coordinate))
        return (struct profile_end){-edge, true, .nearest = start};
    moved.top = (struct profile_point){start.coordinate - path.direction * unit, .point = start.point};
    moved.se = unit;
    path_init(&path, &moved, signed_root);
    const enum ending ending = seek_higher_ridges(&path, path_from(&path, &start), extremes);
    return end_of_path(&path, ending);
}

/* A threshold can be followed only so far, and a parameter that goes with it then meets a sudden fall. */
static bool ends_with_threshold(const struct path *path)
{
    const struct profile_point *end = path_furthest(path);
    return fabs(end->slope) * path_distance(path, path->end) > 1e3 * square(path->root) &&
           has_far_threshold(path->profile.fit->model, end->point);
}

/* A search that overflow has stopped finds too low a height, and so too near an end. A typed formula's end is
 * doubted as rough instead, and an end of the support stops a search rightly. */
static bool ends_with_overflow(const struct path *path)
{
    const struct law *law = path->profile.fit->model->law;
    return !path_furthest(path)->is_sure && path->is_rough && !law->may_lose_digits &&
           !law_has_moving_end(law);
}

static struct profile_end end_from_top(const struct profile *profile, double signed_root,
                                       struct extremes *extremes)
{
    struct path path;
    enum ending ending = end_within_family(&path, profile, signed_root, extremes);
    if (ending == END_FOUND && (ends_with_threshold(&path) || ends_with_overflow(&path)))
        ending = END_UNKNOWN;
    const bool is_open = may_divide_by_zero(profile, signed_root) ||
                         runs_off_to_limit(profile, signed_root) ||
                         support_may_have_ended(profile, signed_root);
    struct profile_end end = end_of_path(&path, is_open ? END_NEVER : ending);
    /* Some units' laws may then narrow or widen without bound, in more ways than can be searched. */
    end.is_rough = end.is_rough || (isfinite(end.coordinate) && extremes->is_open &&
                                    has_varying_shape(profile->fit->model->law));
    return end;
}

/* A path that was lost sought no other ridges, and one of them may pass the end that a limit gave it. */
static struct profile_end end_past_limit(const struct profile *profile, double signed_root,
                                         const struct extremes *extremes, const struct profile_end *end)
{
    struct path path;
    path_init(&path, profile, signed_root);
    const double distance = path_distance(&path, end->coordinate);
    path.end = end->coordinate;
    path.latest.slope = path.direction * square(path.root) / distance;
    const enum ending ending = seek_higher_ridges(&path, END_FOUND, extremes);
    return path_distance(&path, path_reach(&path, ending)) > distance * (1 + 1e-6)
               ? end_of_path(&path, ending)
               : *end;
}

struct profile_end profile_end_at(const struct profile *profile, double signed_root,
                                  struct extremes *extremes)
{
    const double top = profile->top.coordinate, outwards = signed_root > 0 ? -1 : 1;
    const bool is_on_edge = isinf(top) || (fabs(top) > LAST_LOG && profile->coefficient == NO_COEFFICIENT &&
                                           profile->target->quantity->range.link != LINK_IDENTITY);
    struct profile_end end = (is_on_edge ? end_from_edge : end_from_top)(profile, signed_root, extremes);
    const bool was_lost = !end.is_known && !is_on_edge;
    for (size_t i = 0;
         i < profile->fit->model->law->limits && !(end.is_known && end.coordinate == outwards * INFINITY);
         i++) {
        const struct profile_end limit = end_within_limit(profile, i, signed_root);
        const double reach = limit.is_known ? limit.coordinate : limit.nearest.coordinate,
                     come = end.is_known ? end.coordinate : end.nearest.coordinate;
        /* A path that was lost on its way to a limit ends where the limit's does. */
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
