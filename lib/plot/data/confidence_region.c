/* A region is cut into slices along the ridge of the likelihood, and each slice's two ends are found.
 * Unlike rays from the top or a grid, that follows a thin and curved region, as heavy censoring gives. */
#include "plot/data/confidence_region.h"

#include "fit/edges/search.h"
#include "interval/profile/profile_end.h"
#include "num/logspace.h"
#include "num/root.h"

/* A region that reaches further than this from the estimate, in a logarithm, is shown as open. */
static const double FARTHEST_LOG = 25;

/* The part of a profile that lies within a drop. */
struct ridge {
    struct profile profile;
    double end[2];
    bool is_open[2];
};

static struct ridge ridge_of(const struct fit *fit, const struct target *target, double drop,
                             struct arena *arena)
{
    struct ridge ridge;
    struct extremes extremes = {0};
    profile_init(&ridge.profile, fit, target, 1e-6, arena);
    const double top = ridge.profile.top.coordinate, reach = 1.5 * sqrt(2 * drop) * ridge.profile.se;
    const bool is_logarithm = target->quantity->range.link != LINK_IDENTITY;
    for (int side = 0; side < 2; side++) {
        const double end =
            profile_end_at(&ridge.profile, (side ? -1 : 1) * sqrt(2 * drop), &extremes).coordinate;
        ridge.is_open[side] = !(fabs(end - top) < (is_logarithm ? FARTHEST_LOG : INFINITY));
        ridge.end[side] =
            !ridge.is_open[side] ? end : top + (side ? 1 : -1) * (is_logarithm ? clamp(reach, 3, 7) : reach);
    }
    return ridge;
}

/* The ridge at points that crowd towards its ends, where an outline turns. Each starts from its neighbour. */
static struct profile_point *follow(const struct ridge *ridge, size_t slices, struct arena *arena)
{
    const struct profile *profile = &ridge->profile;
    struct profile_point *point = arena_take(arena, slices + 1, sizeof *point);
    size_t below = 0;
    for (size_t i = 0; i <= slices; i++) {
        const double share = (1 - cos(M_PI * (double)i / (double)slices)) / 2;
        point[i] = (struct profile_point){
            .coordinate =
                i == slices ? ridge->end[1] : ridge->end[0] + share * (ridge->end[1] - ridge->end[0]),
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
    struct profile_point *crest;
    size_t coefficient; /* of the second parameter */
    double bound[2];    /* on its coordinate, where the region is open */
    bool *held;
    double root; /* to reach: that of twice the drop from the crest */
    struct arena *arena;
};

/* The drop from the top, once any other parameters of the point have been moved to their best. */
static double settle(const struct slice *slice, double *point)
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

/* By how much the root is past the one wanted, at this offset from the crest. It is nearly linear. */
static double overshoot(double offset, void *context)
{
    const struct slice *slice = context;
    const struct arena_mark mark = arena_mark(slice->arena);
    double *point = arena_copy(slice->arena, slice->crest->point, slice->fit->model->size);
    point[slice->coefficient] += offset;
    const double drop = settle(slice, point) - slice->crest->drop;
    arena_release(slice->arena, mark);
    return isnan(drop) ? INFINITY : sqrt(2 * larger(0, drop)) - slice->root;
}

/* A crest that has run off towards a limiting family is brought back to the bound. */
static void rein_in(const struct slice *slice, size_t first_coefficient)
{
    double *point = slice->crest->point;
    const double first = point[first_coefficient],
                 second = clamp(point[slice->coefficient], slice->bound[0], slice->bound[1]);
    if (second == point[slice->coefficient])
        return;
    memcpy(point, slice->fit->point, slice->fit->model->size * sizeof *point);
    point[first_coefficient] = first;
    point[slice->coefficient] = second;
    slice->crest->drop = settle(slice, point);
}

/* The offset at which the slice ends, or NaN if that is out of bounds. `pace` is a guess at the offset for a
 * root of 1, with the sign of the side, and is left as a better one. */
static double find_end(struct slice *slice, double *pace)
{
    enum { MOST_STEPS = 12 };
    if (slice->root < 1e-3)
        return 0;
    const double farthest = fabs(slice->bound[*pace > 0] - slice->crest->point[slice->coefficient]);
    double inside = 0, offset = *pace * slice->root;
    for (int step = 0; step < MOST_STEPS && fabs(inside) < farthest; step++) {
        offset = clamp(offset, -farthest, farthest);
        const double past = overshoot(offset, slice);
        const bool is_near = fabs(past) < 0.01 * slice->root;
        if (is_near || past > 0) {
            offset = is_near ? offset / (1 + past / slice->root)
                             : root_between(overshoot, slice, smaller(inside, offset), larger(inside, offset),
                                            1e-4 * fabs(offset));
            *pace = fabs(offset) > 0 ? offset / slice->root : *pace;
            return offset;
        }
        inside = offset;
        offset *= smaller(3, 1.002 / (1 + past / slice->root));
    }
    return NAN;
}

static double value_at(const struct target *target, double coordinate)
{
    return range_value(&target->quantity->range, target->quantity->sign * coordinate);
}

static void bound_slices(struct slice *slice, const struct target *target, double drop)
{
    const struct ridge across = ridge_of(slice->fit, target, drop, slice->arena);
    for (int side = 0; side < 2; side++)
        if (across.is_open[side])
            slice->bound[across.profile.sign > 0 ? side : !side] = across.profile.sign * across.end[side];
}

bool region_outline(const struct fit *fit, const struct target target[2], double drop, size_t slices,
                    struct layer *outline, struct arena *arena)
{
    const struct model *model = fit->model;
    const struct ridge ridge = ridge_of(fit, &target[0], drop, arena);
    struct profile_point *crest = follow(&ridge, slices, arena);
    const size_t first = ridge.profile.coefficient, second = target_coefficient(&target[1], model);
    struct slice slice = {
        fit, NULL, second, {-INFINITY, INFINITY}, arena_zeroed(arena, model->size, sizeof(bool)), 0, arena};
    slice.held[first] = slice.held[second] = true;
    bound_slices(&slice, &target[1], drop);
    const double spread = sqrt(fit->covariance[second * (model->size + 1)]);
    bool is_closed = !ridge.is_open[0] && !ridge.is_open[1];
    for (int side = 0; side < 2; side++) {
        double pace = (side ? 1 : -1) * (spread > 0 ? spread : model->unit[second]);
        for (size_t i = 0; i <= slices; i++) {
            slice.crest = &crest[side ? slices - i : i];
            rein_in(&slice, first);
            slice.root = sqrt(2 * larger(0, drop - slice.crest->drop));
            const double offset =
                slice.crest->is_sure && slice.crest->drop < 1.01 * drop ? find_end(&slice, &pace) : NAN;
            is_closed = is_closed && !isnan(offset);
            layer_add(outline, value_at(&target[0], slice.crest->point[first]),
                      value_at(&target[1], slice.crest->point[second] + offset));
        }
        if (ridge.is_open[!side])
            layer_break(outline);
    }
    if (!ridge.is_open[0])
        layer_add(outline, outline->vertex[0].x, outline->vertex[0].y);
    return is_closed;
}

void region_profile(const struct fit *fit, const struct target *target, double drop, size_t slices,
                    struct layer *line, struct arena *arena)
{
    const struct ridge ridge = ridge_of(fit, target, drop, arena);
    const struct profile_point *crest = follow(&ridge, slices, arena);
    for (size_t i = 0; i <= slices; i++)
        layer_add(line, range_value(&target->quantity->range, crest[i].coordinate),
                  crest[i].is_sure ? exp(-crest[i].drop) : NAN);
}
