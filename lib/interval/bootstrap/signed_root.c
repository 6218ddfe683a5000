#include "interval/bootstrap/signed_root.h"

#include "fit/edges/search.h"
#include "num/logspace.h"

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
        const double short_by = coordinate - found->coordinate, root = profile_root(found);
        if (fabs(short_by) <= 2e-3 * fabs(offset))
            return -copysign(root > 1e-6 ? root + short_by * found->slope / root : root, offset);
        from = found;
        next = !next;
        goal = coordinate;
    }
    return NAN;
}

void hypothesis_init(struct hypothesis *hypothesis, const struct fit *fit, const struct target *target,
                     const double *point, struct arena *arena)
{
    const struct problem *problem = fit->problem;
    const struct quantity *quantity = target->quantity;
    *hypothesis =
        (struct hypothesis){fit,
                            *target,
                            *quantity,
                            point,
                            problem_quantity(problem, quantity, target->group_in_part, point, NULL, NULL),
                            0};
    hypothesis->target.quantity = &hypothesis->quantity;
    if (quantity_inverts_quantile(quantity, problem->law) && fabs(hypothesis->coordinate) < LARGEST_LOG) {
        hypothesis->quantity = quantity_quantile(problem->law, exp(-hypothesis->coordinate));
        hypothesis->coordinate = law_axis(problem->law, quantity->argument);
    }
    struct profile profile;
    profile_init(&profile, fit, &hypothesis->target, NEWTON_ROUGH, arena);
    hypothesis->spread = profile.se > 0 && profile.se < INFINITY ? profile.se : 1;
}

/* Climbs from the model's point to as near the likelihood's supremum as counts. Returns whether that is a
 * peak. */
static bool climb_to_supremum(const struct hypothesis *hypothesis, const struct problem *problem,
                              struct fit *top, struct arena *arena)
{
    struct problem *coarse = arena_take(arena, 1, sizeof *coarse);
    *coarse = *problem;
    coarse->mass *= 1e6; /* as if for rounding error, so that searches stop when they gain about 1e-4 */
    struct objective objective = problem_objective(coarse);
    objective.in_range = NULL;
    struct optimum optimum = optimum_new(problem->size, arena);
    memcpy(optimum.point, hypothesis->point, problem->size * sizeof(double));
    coarse->unit = arena_copy(arena, hypothesis->fit->problem->unit, problem->size);
    fit_init(top, coarse, arena);
    search_run(&(struct search){&objective, coarse, NULL, NEWTON_ROUGH, &optimum, top->edge, arena});
    fit_refuse(top, FLAG_NO_MLE, NULL);
    top->loglik = optimum.value;
    top->point = optimum.point;
    return optimum.ascent == ASCENT_PEAK;
}

/* With no timed failure there is often no maximum, which a full search is slow to be sure of. */
static struct fit highest(const struct hypothesis *hypothesis, const struct problem *problem,
                          struct arena *arena)
{
    struct fit fit, supremum;
    const bool is_timed = problem->terms->fail.count > 0;
    if (!is_timed && !climb_to_supremum(hypothesis, problem, &supremum, arena))
        return supremum;
    fit_maximum(&fit, problem, &(struct fit_effort){NEWTON_ROUGH, hypothesis->fit}, arena);
    if (flag_has_estimate(fit.flag))
        return fit;
    if (is_timed)
        climb_to_supremum(hypothesis, problem, &supremum, arena);
    return fit.loglik > supremum.loglik + 1e-3 ? fit : supremum;
}

/* The least drop that a search from the hypothesis's own point finds. */
static double drop_from_model(const struct hypothesis *hypothesis, const struct fit *top, struct arena *arena)
{
    struct profile profile = profile_unexplored(top, &hypothesis->target, 1e-4, arena);
    profile.se = hypothesis->spread;
    profile.top.coordinate = hypothesis->coordinate + hypothesis->spread;
    struct profile_point found = {.point = arena_copy(arena, hypothesis->point, top->problem->size)};
    for (int round = 0; round < 6; round++) {
        profile_search(&profile, hypothesis->coordinate, found.slope, &found);
        const double correction = (hypothesis->coordinate - found.coordinate) * found.slope;
        if (!(fabs(correction) > 0.02))
            return found.drop + (found.slope == 0 ? 0 : correction);
    }
    return NAN;
}

double hypothesis_root(const struct hypothesis *hypothesis, const struct problem *problem, double low,
                       double high, struct arena *arena)
{
    const struct target *target = &hypothesis->target;
    const struct fit top = highest(hypothesis, problem, arena);
    const double estimate =
        problem_quantity(problem, target->quantity, target->group_in_part, top.point, NULL, NULL);
    if (estimate == hypothesis->coordinate)
        return 0;
    if (isnan(estimate) || !isfinite(top.loglik))
        return NAN;
    /* The model's own point meets the constraint, so the drop is no more than it is there. */
    const double drop = top.loglik - problem_evaluate(problem, hypothesis->point, NULL, NULL),
                 most = isnan(drop) ? INFINITY : sqrt(2 * larger(0, drop)),
                 sign = estimate > hypothesis->coordinate ? 1 : -1;
    if (smaller(0, sign * most) >= low && larger(0, sign * most) <= high)
        return clamp(0, low, high);
    double size = NAN;
    if (flag_has_estimate(top.flag)) {
        struct profile profile;
        profile_init(&profile, &top, target, 1e-4, arena);
        size = fabs(profile_signed_root(&profile, hypothesis->coordinate));
    }
    if (size <= most + 1e-3)
        return sign * size;
    const double least = drop_from_model(hypothesis, &top, arena);
    return sign * (isnan(least) ? most : smaller(most, sqrt(2 * larger(0, least))));
}
