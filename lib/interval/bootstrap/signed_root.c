#include "interval/bootstrap/signed_root.h"

#include "fit/edges/search.h"
#include "fit/maximum.h"
#include "num/logspace.h"

#include <stdlib.h>

enum { MOST_ROWS = 16, MOST_KEPT = 10000 }; /* of outcomes that are remembered */

double profile_signed_root(const struct profile *profile, double coordinate)
{
    const struct model *model = profile->fit->model;
    const double offset = coordinate - profile->top.coordinate;
    if (offset == 0 || !isfinite(offset))
        return offset == 0 ? 0 : NAN;
    struct profile_point point[2] = {{.point = arena_doubles(profile->arena, model->size)},
                                     {.point = arena_doubles(profile->arena, model->size)}};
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
    const struct model *model = fit->model;
    const struct quantity *quantity = target->quantity;
    *hypothesis = (struct hypothesis){
        fit, *target, *quantity, point, target_at(target, model, point), .lock = PTHREAD_MUTEX_INITIALIZER};
    hypothesis->target.quantity = &hypothesis->quantity;
    if (quantity_inverts_quantile(quantity, model->law) && fabs(hypothesis->coordinate) < LARGEST_LOG) {
        hypothesis->quantity = quantity_inverse(quantity, hypothesis->coordinate, model->law);
        hypothesis->coordinate = law_axis(model->law, quantity->argument);
    }
    struct profile profile;
    profile_init(&profile, fit, &hypothesis->target, NEWTON_ROUGH, arena);
    hypothesis->spread = profile.se > 0 && profile.se < INFINITY ? profile.se : 1;
}

void hypothesis_free(struct hypothesis *hypothesis)
{
    name_set_free(&hypothesis->seen);
    free(hypothesis->root);
    pthread_mutex_destroy(&hypothesis->lock);
}

/* Climbs from the model's point to as near the likelihood's supremum as counts. Returns whether that is a
 * peak. */
static bool climb_to_supremum(const struct hypothesis *hypothesis, const struct model *model, struct fit *top,
                              struct arena *arena)
{
    struct model *coarse = arena_take(arena, 1, sizeof *coarse);
    *coarse = *model;
    coarse->mass *= 1e6; /* as if for rounding error, so that searches stop when they gain about 1e-4 */
    coarse->is_unbounded = true;
    struct optimum optimum = optimum_new(model->size, arena);
    memcpy(optimum.point, hypothesis->point, model->size * sizeof(double));
    fit_init(top, coarse, arena);
    search_run(&(struct search){coarse, NULL, NEWTON_ROUGH, &optimum, top->edge, arena});
    coarse->unit = arena_copy(arena, hypothesis->fit->model->unit, model->size);
    fit_refuse(top, FLAG_NO_MLE, NULL);
    top->loglik = optimum.value;
    top->point = optimum.point;
    return optimum.ascent == ASCENT_PEAK;
}

/* With no timed failure there is often no maximum, which a full search is slow to be sure of. */
static struct fit highest(const struct hypothesis *hypothesis, const struct model *model, struct arena *arena)
{
    struct fit fit, supremum;
    const bool is_timed = model->stratum->fail.count > 0;
    if (!is_timed && !climb_to_supremum(hypothesis, model, &supremum, arena))
        return supremum;
    fit_maximum(&fit, model, NEWTON_ROUGH, hypothesis->fit, arena);
    if (fit_runaway(&fit, &hypothesis->target, arena) != 0) /* the limit has no profile of it to follow */
        return (struct fit){model,
                            FLAG_NO_MLE,
                            NULL,
                            fit.loglik,
                            arena_copy(arena, fit_far_point(&fit, fit.point, arena), model->size),
                            fit.edge,
                            .covariance = fit.covariance};
    if (flag_has_estimate(fit.flag))
        return fit;
    if (is_timed)
        climb_to_supremum(hypothesis, model, &supremum, arena);
    return fit.loglik > supremum.loglik + 1e-3 ? fit : supremum;
}

/* The least drop that a search from the hypothesis's own point finds. */
static double drop_from_model(const struct hypothesis *hypothesis, const struct fit *top, struct arena *arena)
{
    struct profile profile = profile_unexplored(top, &hypothesis->target, 1e-4, arena);
    profile.se = hypothesis->spread;
    profile.top.coordinate = hypothesis->coordinate + hypothesis->spread;
    struct profile_point found = {.point = arena_copy(arena, hypothesis->point, top->model->size)};
    for (int round = 0; round < 6; round++) {
        profile_search(&profile, hypothesis->coordinate, found.slope, &found);
        const double correction = (hypothesis->coordinate - found.coordinate) * found.slope;
        if (!(fabs(correction) > 0.02))
            return found.drop + (found.slope == 0 ? 0 : correction);
    }
    return NAN;
}

static double find_root(const struct hypothesis *hypothesis, const struct model *model, struct arena *arena)
{
    const struct target *target = &hypothesis->target;
    const struct fit top = highest(hypothesis, model, arena);
    const double estimate = target_at(target, model, top.point);
    if (estimate == hypothesis->coordinate)
        return 0;
    if (isnan(estimate) || !isfinite(top.loglik))
        return NAN;
    /* The model's own point meets the constraint, so the drop is no more than it is there. */
    const double drop = top.loglik - model_loglik(model, hypothesis->point, NULL, NULL),
                 most = isnan(drop) ? INFINITY : sqrt(2 * larger(0, drop)),
                 sign = estimate > hypothesis->coordinate ? 1 : -1;
    if (smaller(0, sign * most) >= hypothesis->low && larger(0, sign * most) <= hypothesis->high)
        return clamp(0, hypothesis->low, hypothesis->high);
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

/* What tells a sample from others under its plan. Empty for one that will hardly come again. */
static struct span outcome_of(const struct sample *sample, struct arena *arena)
{
    if (sample->rows > MOST_ROWS || sample_has_status(sample, STATUS_FAIL))
        return (struct span){0};
    double(*key)[6] = arena_take(arena, sample->rows, sizeof *key);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        memcpy(key[i],
               (const double[]){row.time, row.count, row.status, row.group + (double)MAX_GROUPS * row.system,
                                row.condition, row.causes},
               sizeof *key);
    }
    return (struct span){(const char *)key, sample->rows * sizeof *key};
}

double hypothesis_root(struct hypothesis *hypothesis, const struct analysis *analysis, struct arena *arena)
{
    const struct model *model = &analysis->model[hypothesis->target.part];
    const struct span outcome = outcome_of(analysis->sample, arena);
    if (outcome.length == 0)
        return find_root(hypothesis, model, arena);
    pthread_mutex_lock(&hypothesis->lock);
    const size_t known = name_set_find(&hypothesis->seen, outcome);
    const bool is_new = known == hypothesis->seen.count;
    double root = is_new ? NAN : hypothesis->root[known];
    pthread_mutex_unlock(&hypothesis->lock);
    if (!is_new)
        return root;
    root = find_root(hypothesis, model, arena);
    pthread_mutex_lock(&hypothesis->lock);
    if (hypothesis->seen.count < MOST_KEPT) {
        const size_t i = name_set_add(&hypothesis->seen, outcome);
        hypothesis->root = memory_grow(hypothesis->root, &hypothesis->capacity, i + 1, sizeof root);
        hypothesis->root[i] = root;
    }
    pthread_mutex_unlock(&hypothesis->lock);
    return root;
}
