#include "infer/profile.h"

#include "infer/critical.h"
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

struct inversion {
    const struct fit *fit;
    const struct target *survival;
    const struct cut *cut;
    struct arena *arena;
    struct profile_end latest; /* of a quantile */
    bool is_known;             /* every such limit was */
};

/* How far past the survival's time the limit lies for the quantile with this much surviving. The unit is the
 * distance from that quantile's estimate. */
static double quantile_overshoot(double coordinate, void *context)
{
    struct inversion *inversion = context;
    const struct problem *problem = inversion->fit->problem;
    const struct quantity quantile = quantity_quantile(problem->law, exp(-coordinate));
    struct target target = *inversion->survival;
    target.quantity = &quantile;
    inversion->latest = follow_profile(inversion->fit, &target, inversion->cut, inversion->arena);
    const double place = law_axis(problem->law, inversion->survival->quantity->argument),
                 limit = inversion->latest.is_known ? inversion->latest.coordinate
                                                    : inversion->latest.nearest.coordinate,
                 estimate = problem_quantity(problem, &quantile, target.group_in_part, inversion->fit->point,
                                             NULL, NULL);
    /* An unknown limit still tells its side if the walk had come past the time. */
    inversion->is_known = inversion->is_known &&
                          (inversion->latest.is_known || (limit - place) * inversion->latest.coordinate > 0);
    return limit == place
               ? 0
               : (limit - place) / (isfinite(estimate - limit) ? fabs(estimate - limit) + fabs(limit - place)
                                                               : fabs(limit - place) + 1);
}

/* S(T) is at least s just where the quantile that leaves s is at least T, so one limit is the other's
 * inverse. A survival's coordinate can be too wild to follow, so its own limit is only a guess for the
 * quantile's to confirm. */
static struct profile_end invert_quantile(struct inversion *inversion)
{
    const struct fit *fit = inversion->fit;
    const struct profile_end guess =
        follow_profile(fit, inversion->survival, inversion->cut, inversion->arena);
    const double from = clamp(guess.coordinate, LEAST_SURVIVAL, MOST_SURVIVAL),
                 overshoot = quantile_overshoot(from, inversion);
    if (fabs(overshoot) < 1e-9 && from == guess.coordinate)
        return guess;
    const double to = overshoot > 0 ? MOST_SURVIVAL : LEAST_SURVIVAL;
    double coordinate = copysign(INFINITY, overshoot);
    if (from != to && quantile_overshoot(to, inversion) * overshoot <= 0) {
        coordinate = root_between(quantile_overshoot, inversion, from, to, 1e-11);
        quantile_overshoot(coordinate, inversion);
    }
    struct profile_end end = {coordinate, inversion->is_known && !isnan(coordinate),
                              inversion->latest.nearest};
    end.nearest.coordinate =
        problem_quantity(fit->problem, inversion->survival->quantity, inversion->survival->group_in_part,
                         end.nearest.point, NULL, NULL);
    return end;
}

struct profile_end profile_limit(const struct fit *fit, const struct target *target, const struct cut *cut,
                                 struct arena *arena)
{
    return quantity_inverts_quantile(target->quantity, fit->problem->law) && fit->problem->size > 0
               ? invert_quantile(&(struct inversion){fit, target, cut, arena, .is_known = true})
               : follow_profile(fit, target, cut, arena);
}

void profile_report(const struct profile_end *end, const struct target *target, enum side limit,
                    struct result *result)
{
    const struct scale *scale = &target->quantity->scale;
    const double edge = limit == SIDE_LOWER ? scale->low : scale->high;
    *(limit == SIDE_LOWER ? &result->lower : &result->upper) =
        end->is_known ? clamp(scale_value(scale, end->coordinate), scale->low, scale->high) : edge;
    if (!end->is_known)
        result_doubt(result, FLAG_UNSTABLE,
                     "the profile could not be followed to one end of an interval, which is given as the "
                     "edge of the range");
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
    confidence_open_end(confidence, &target->quantity->scale, result);
    arena_release(arena, mark);
}
