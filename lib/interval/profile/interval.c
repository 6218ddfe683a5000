/* Intervals from the profile likelihood. */
#include "interval/profile/profile.h"

#include "fit/edges/search.h"
#include "interval/method.h"
#include "num/logspace.h"
#include "num/root.h"

/* The coordinates of a survival probability beyond which it rounds to 0 and to 1. */
#define LEAST_SURVIVAL (-6.62)
#define MOST_SURVIVAL 38.0

static struct profile_end follow_profile(const struct fit *fit, const struct target *target,
                                         const struct cut *cut, struct arena *arena)
{
    struct profile profile;
    profile_init(&profile, fit, target, 1e-8, arena);
    return profile_end_at(&profile,
                          cut->confidence ? critical_root(fit, target, cut->confidence, cut->limit, arena)
                                          : cut->root,
                          cut->extremes);
}

struct quantile_inversion {
    const struct fit *fit;
    const struct target *survival;
    const struct cut *cut;
    struct arena *arena;
    double tolerance;
    struct profile_end latest; /* of a quantile */
};

/* How far past the survival's time the limit lies for the quantile with this much surviving, in -1 to 1. It
 * is 0 when they agree to a tolerance, or when the limit is unknown, and so the search must end. */
static double quantile_overshoot(double coordinate, void *context)
{
    struct quantile_inversion *inversion = context;
    const struct model *model = inversion->fit->model;
    const struct quantity quantile = quantity_inverse(inversion->survival->quantity, coordinate, model->law);
    struct target target = *inversion->survival;
    target.quantity = &quantile;
    struct profile_end *end = &inversion->latest;
    *end = follow_profile(inversion->fit, &target, inversion->cut, inversion->arena);
    const double limit = end->is_known ? end->coordinate : end->nearest.coordinate,
                 past = limit - law_axis(model->law, inversion->survival->quantity->argument),
                 width = fabs(limit - target_at(&target, model, inversion->fit->point));
    if (!end->is_known &&
        !(past * end->coordinate > 0)) /* else the path was lost only after it had passed the time */
        return 0;
    const double overshoot =
        isinf(past) ? copysign(1, past) : past / (fabs(past) + (width < INFINITY ? width : 1));
    return fabs(overshoot) > (end->is_rough ? 1e-4 : inversion->tolerance) ? overshoot : 0;
}

/* Whether the cumulative hazard fails to double in ten times as long, as where some units never fail. The
 * survival is then well behaved, and the quantile is near its pole. */
static bool has_levelled_off(const struct model *model, const struct target *survival, const double *point)
{
    struct quantity later = *survival->quantity;
    later.argument *= 10;
    const struct member member = predictor_member(target_predictor(survival, model, 0), model->law, point);
    return model->law->may_be_defective && !model->law->whole_line &&
           quantity_coordinate(survival->quantity, &member) - quantity_coordinate(&later, &member) < M_LN2;
}

/* Near a limiting family whose support has an end, a far quantile moves only as much as its tail's chance. */
static double quantile_tolerance(const struct law *law, double coordinate)
{
    const double cumhaz = exp(-coordinate), tail = smaller(exp(-cumhaz), cumhaz);
    return law->limits > 0 ? clamp(1e-7 * tail, 1e-14, 1e-10) : 1e-10;
}

/* S(T) is at least s just where the quantile that leaves s is at least T, so one limit is the other's
 * inverse. A survival's coordinate can be too wild to follow, so its own limit is only a guess for the
 * quantile's to confirm. */
static struct profile_end invert_quantile(struct quantile_inversion *inversion)
{
    const struct fit *fit = inversion->fit;
    const struct profile_end guess =
        follow_profile(fit, inversion->survival, inversion->cut, inversion->arena);
    if (guess.is_known && isfinite(guess.coordinate) &&
        has_levelled_off(fit->model, inversion->survival, guess.nearest.point))
        return guess;
    const double from = clamp(guess.coordinate, LEAST_SURVIVAL, MOST_SURVIVAL);
    inversion->tolerance = quantile_tolerance(fit->model->law, from);
    const double overshoot = quantile_overshoot(from, inversion);
    if (overshoot == 0 && from == guess.coordinate)
        return guess;
    inversion->tolerance /= 10;
    const double to = overshoot > 0 ? MOST_SURVIVAL : LEAST_SURVIVAL;
    double coordinate = overshoot == 0 ? from : copysign(INFINITY, overshoot);
    if (overshoot != 0 && from != to && quantile_overshoot(to, inversion) * overshoot <= 0) {
        coordinate = root_between(quantile_overshoot, inversion, from, to, 1e-9);
        const double left = quantile_overshoot(coordinate, inversion);
        inversion->latest.is_known =
            inversion->latest.is_known && fabs(left) < 1e-4; /* else it is only a jump */
    }
    struct profile_end end = inversion->latest;
    end.is_known = end.is_known || isinf(coordinate);
    if (!end.is_known && from == guess.coordinate && fabs(overshoot) < 1e-7)
        return guess; /* only its last digits were in question */
    end.coordinate = coordinate;
    end.nearest.coordinate = target_at(inversion->survival, fit->model, end.nearest.point);
    return end;
}

struct profile_end profile_limit(const struct fit *fit, const struct target *target, const struct cut *cut,
                                 struct arena *arena)
{
    const double runaway = fit_runaway(fit, target, arena);
    if (runaway != 0)
        return profile_end_from_infinity(
            fit, target, runaway,
            cut->confidence ? critical_root(fit, target, cut->confidence, cut->limit, arena) : cut->root,
            arena);
    struct profile_end end =
        quantity_inverts_quantile(target->quantity, fit->model->law) && fit->model->size > 0
            ? invert_quantile(&(struct quantile_inversion){fit, target, cut, .arena = arena})
            : follow_profile(fit, target, cut, arena);
    if (fit->separation)
        end.nearest.point = arena_copy(arena, fit_far_point(fit, end.nearest.point, arena), fit->model->size);
    return end;
}

void profile_report(const struct profile_end *end, const struct target *target, enum side limit,
                    struct result *result)
{
    const struct range *range = &target->quantity->range;
    const double edge = limit == SIDE_LOWER ? range->low : range->high;
    *(limit == SIDE_LOWER ? &result->lower : &result->upper) =
        end->is_known ? clamp(range_value(range, end->coordinate), range->low, range->high) : edge;
    if (!end->is_known)
        result_doubt(result, FLAG_UNSTABLE,
                     "the profile could not be followed to one end of an interval, which is given as the "
                     "edge of the range");
    else if (end->is_rough)
        result_doubt(result, FLAG_UNSTABLE,
                     "one end of an interval lies where the formula loses its digits or tends to another "
                     "law, and is in doubt");
}

void profile_interval(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                      struct result *result, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct extremes extremes = {0};
    for (enum side limit = SIDE_LOWER; limit <= SIDE_UPPER; limit++) {
        if (!confidence_asks(confidence, limit))
            continue;
        const struct profile_end end =
            profile_limit(fit, target, &(struct cut){limit, confidence, NAN, &extremes}, arena);
        profile_report(&end, target, limit, result);
    }
    for (size_t c = 0; c < fit->model->size; c++)
        if (fit->edge[c] && threshold_is_loose(fit->model, c))
            result_doubt(
                result, FLAG_UNSTABLE,
                "a part's threshold lies on one of the times, and gives the likelihood a peak at each, so "
                "the interval holds only near this one; give the threshold with --fix");
    confidence_open_end(confidence, &target->quantity->range, result);
    arena_release(arena, mark);
}

static bool from_fit(const struct interval_work *work, const void *prepared, const struct target *target,
                     struct result *result, struct error *error)
{
    (void)prepared, (void)error;
    if (flag_has_estimate(result->flag))
        profile_interval(&work->fits[target->part], target, &work->confidence, result, work->arena);
    return true;
}

const struct interval_method interval_profile = {"profile", .from_fit = from_fit};
