/* Joint confidence regions for two parameters, with any others maximised out.
 * A region is cut into slices along the first one's profile, and each slice's two ends are found.
 * Unlike rays from the top or a grid, that follows a thin and curved region, as heavy censoring gives. */
#include "fit/edges/search.h"
#include "interval/profile/profile.h"
#include "num/logspace.h"
#include "num/root.h"
#include "plot/data/curves.h"

/* A region that reaches further than this from the estimate, in a logarithm, is shown as open. */
static const double FARTHEST_LOG = 25;

/* The part of a profile that lies within a drop. */
struct profile_range {
    struct profile profile;
    double end[2];
    bool is_open[2];
};

static struct profile_range profile_range_of(const struct fit *fit, const struct target *target, double drop,
                                             struct arena *arena)
{
    struct profile_range range;
    struct extremes extremes = {0};
    profile_init(&range.profile, fit, target, 1e-6, arena);
    const double top = range.profile.top.coordinate, width = 1.5 * sqrt(2 * drop) * range.profile.se;
    const bool is_logarithm = target->quantity->range.link != LINK_IDENTITY;
    for (int side = 0; side < 2; side++) {
        const double end =
            profile_end_at(&range.profile, (side ? -1 : 1) * sqrt(2 * drop), &extremes).coordinate;
        range.is_open[side] = !(fabs(end - top) < (is_logarithm ? FARTHEST_LOG : INFINITY));
        range.end[side] =
            !range.is_open[side] ? end : top + (side ? 1 : -1) * (is_logarithm ? clamp(width, 3, 7) : width);
    }
    return range;
}

/* Points that crowd towards the ends, where an outline turns. Each starts from its neighbour.
 */
static struct profile_point *profile_points(const struct profile_range *range, size_t slices,
                                            struct arena *arena)
{
    const struct profile *profile = &range->profile;
    struct profile_point *point = arena_take(arena, slices + 1, sizeof *point);
    size_t below = 0;
    for (size_t i = 0; i <= slices; i++) {
        const double share = (1 - cos(M_PI * (double)i / (double)slices)) / 2;
        point[i] = (struct profile_point){
            .coordinate =
                i == slices ? range->end[1] : range->end[0] + share * (range->end[1] - range->end[0]),
            .point = arena_doubles(arena, profile->fit->model->size)};
        below += point[i].coordinate < profile->top.coordinate;
    }
    for (size_t i = below; i <= slices; i++)
        profile_visit(profile, i > below && point[i - 1].is_sure ? &point[i - 1] : &profile->top,
                      point[i].coordinate, &point[i]);
    for (size_t i = below; i-- > 0;)
        profile_visit(profile, i + 1 < below && point[i + 1].is_sure ? &point[i + 1] : &profile->top,
                      point[i].coordinate, &point[i]);
    return point;
}

struct slice {
    const struct fit *fit;
    struct profile_point *peak; /* the profile's point, which is the highest of the slice */
    size_t coefficient;         /* of the second parameter */
    double bound[2];            /* on its coordinate, where the region is open */
    bool *held;
    double root; /* to reach: that of twice the drop from the peak */
    struct arena *arena;
};

/* The drop from the top, once any other parameters of the point have been moved to their best. */
static double least_drop(const struct slice *slice, double *point)
{
    const struct model *model = slice->fit->model;
    if (model->size == 2)
        return slice->fit->loglik - model_loglik(model, point, NULL, NULL);
    const struct arena_mark mark = arena_mark(slice->arena);
    struct optimum optimum = optimum_new(model->size, slice->arena);
    struct model unbounded = *model;
    unbounded.is_unbounded = true;
    memcpy(optimum.point, point, model->size * sizeof *point);
    search_run(&(struct search){&unbounded, slice->held, 1e-6, &optimum, NULL, slice->arena});
    memcpy(point, optimum.point, model->size * sizeof *point);
    arena_release(slice->arena, mark);
    return slice->fit->loglik - optimum.value;
}

/* By how much the root is past the one wanted, at this offset from the peak. It is nearly linear. */
static double root_excess(double offset, void *context)
{
    const struct slice *slice = context;
    const struct arena_mark mark = arena_mark(slice->arena);
    double *point = arena_copy(slice->arena, slice->peak->point, slice->fit->model->size);
    point[slice->coefficient] += offset;
    const double drop = least_drop(slice, point) - slice->peak->drop;
    arena_release(slice->arena, mark);
    return isnan(drop) ? INFINITY : sqrt(2 * larger(0, drop)) - slice->root;
}

/* A peak that has run off towards a limiting family is brought back to the bound. */
static void bound_peak(const struct slice *slice, size_t first_coefficient)
{
    double *point = slice->peak->point;
    const double first = point[first_coefficient],
                 second = clamp(point[slice->coefficient], slice->bound[0], slice->bound[1]);
    if (second == point[slice->coefficient])
        return;
    memcpy(point, slice->fit->point, slice->fit->model->size * sizeof *point);
    point[first_coefficient] = first;
    point[slice->coefficient] = second;
    slice->peak->drop = least_drop(slice, point);
}

/* The offset at which the slice ends, or NaN if that is out of bounds. `scale` is a guess at the offset for a
 * root of 1, with the sign of the side, and is left as a better one. */
static double find_end(struct slice *slice, double *scale)
{
    enum { MOST_STEPS = 12 };
    if (slice->root < 1e-3)
        return 0;
    const double farthest = fabs(slice->bound[*scale > 0] - slice->peak->point[slice->coefficient]);
    double inside = 0, offset = *scale * slice->root;
    for (int step = 0; step < MOST_STEPS && fabs(inside) < farthest; step++) {
        offset = clamp(offset, -farthest, farthest);
        const double excess = root_excess(offset, slice);
        const bool is_near = fabs(excess) < 0.01 * slice->root;
        if (is_near || excess > 0) {
            offset = is_near ? offset / (1 + excess / slice->root)
                             : root_between(root_excess, slice, smaller(inside, offset),
                                            larger(inside, offset), 1e-4 * fabs(offset));
            *scale = fabs(offset) > 0 ? offset / slice->root : *scale;
            return offset;
        }
        inside = offset;
        offset *= smaller(3, 1.002 / (1 + excess / slice->root));
    }
    return NAN;
}

static double value_at(const struct target *target, double coordinate)
{
    return range_value(&target->quantity->range, target->quantity->sign * coordinate);
}

bool region_outline(const struct fit *fit, const struct target target[2], double drop, size_t slices,
                    struct layer *outline, struct arena *arena)
{
    const struct model *model = fit->model;
    const struct profile_range range = profile_range_of(fit, &target[0], drop, arena);
    struct profile_point *peak = profile_points(&range, slices, arena);
    const size_t first = range.profile.coefficient, second = target_coefficient(&target[1], model);
    struct slice slice = {
        fit, NULL, second, {-INFINITY, INFINITY}, arena_zeroed(arena, model->size, sizeof(bool)), 0, arena};
    slice.held[first] = slice.held[second] = true;
    const struct profile_range across = profile_range_of(fit, &target[1], drop, arena);
    for (int side = 0; side < 2; side++)
        if (across.is_open[side])
            slice.bound[across.profile.sign > 0 ? side : !side] = across.profile.sign * across.end[side];
    const double spread = sqrt(fit->covariance[second * (model->size + 1)]);
    bool is_closed = !range.is_open[0] && !range.is_open[1];
    for (int side = 0; side < 2; side++) {
        double scale = (side ? 1 : -1) * (spread > 0 ? spread : model->unit[second]);
        for (size_t i = 0; i <= slices; i++) {
            slice.peak = &peak[side ? slices - i : i];
            bound_peak(&slice, first);
            slice.root = sqrt(2 * larger(0, drop - slice.peak->drop));
            const double offset =
                slice.peak->is_sure && slice.peak->drop < 1.01 * drop ? find_end(&slice, &scale) : NAN;
            is_closed = is_closed && !isnan(offset);
            layer_add(outline, value_at(&target[0], slice.peak->point[first]),
                      value_at(&target[1], slice.peak->point[second] + offset));
        }
        if (range.is_open[!side])
            layer_break(outline);
    }
    if (!range.is_open[0])
        layer_add(outline, outline->vertex[0].x, outline->vertex[0].y);
    return is_closed;
}

void region_profile(const struct fit *fit, const struct target *target, double drop, size_t slices,
                    struct layer *line, struct arena *arena)
{
    const struct profile_range range = profile_range_of(fit, target, drop, arena);
    const struct profile_point *peak = profile_points(&range, slices, arena);
    for (size_t i = 0; i <= slices; i++)
        layer_add(line, range_value(&target->quantity->range, peak[i].coordinate),
                  peak[i].is_sure ? exp(-peak[i].drop) : NAN);
}
