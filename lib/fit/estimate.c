#include "fit/estimate.h"

#include "fit/absence.h"
#include "fit/separation/separation.h"
#include "num/matrix.h"

void fit_init(struct fit *fit, const struct model *model, struct arena *arena)
{
    const size_t size = model->size;
    *fit = (struct fit){model,
                        FLAG_OK,
                        NULL,
                        NAN,
                        arena_doubles(arena, size),
                        arena_zeroed(arena, size, sizeof(bool)),
                        .covariance = arena_doubles(arena, size * size)};
}

bool fit_invert(struct fit *fit, double sign, const double *matrix, struct arena *arena)
{
    const size_t size = fit->model->size;
    double *covariance = fit->covariance;
    matrix_hold(size, sign, matrix, fit->edge, covariance);
    const bool definite = matrix_invert(size, covariance, covariance, arena);
    for (size_t i = 0; i < size; i++)
        if (fit->edge[i])
            covariance[i * size + i] = 0;
    for (size_t i = 0; !definite && i < size * size; i++)
        covariance[i] = NAN;
    return definite;
}

bool fit_observe(struct fit *fit, struct arena *arena)
{
    const struct optimum at = optimum_new(fit->model->size, arena);
    fit->loglik = model_loglik(fit->model, fit->point, at.gradient, at.hessian);
    return fit_invert(fit, -1, at.hessian, arena);
}

struct fit *fits_new(const struct analysis *analysis, struct arena *arena)
{
    return arena_take(arena, analysis->parts + 1, sizeof(struct fit));
}

/* The whole's limit must leave free the coefficients that the parts' did, since it has their estimates. */
static void join_separations(const struct fit *fits, struct fit *whole, struct arena *arena)
{
    const struct separation *found = separation_find(whole->model, arena);
    if (!found) {
        fit_refuse(whole, FLAG_NO_MLE, "a group has a coefficient with no finite estimate");
        return;
    }
    struct separation *separation = arena_duplicate(arena, found, 1, sizeof *found);
    bool *pinned = arena_zeroed(arena, whole->model->size, sizeof *pinned);
    for (const struct fit *part = fits; part < whole; part++)
        if (part->separation)
            memcpy(pinned + part->model->first_coefficient, part->model->pinned,
                   part->model->size * sizeof *pinned);
    separation->limit.pinned = pinned;
    whole->separation = separation;
    whole->model = &separation->limit;
}

void fits_join(const struct analysis *analysis, struct fit *fits, struct arena *arena)
{
    if (analysis->parts != 2)
        return;
    struct fit *whole = &fits[analysis->parts];
    fit_init(whole, &analysis->model[analysis->parts], arena);
    const size_t size = whole->model->size;
    memset(whole->covariance, 0, size * size * sizeof(double));
    whole->loglik = 0;
    for (const struct fit *part = fits; part < whole; part++) {
        const size_t first = part->model->first_coefficient, own = part->model->size;
        whole->loglik += part->loglik;
        if (part->flag != FLAG_OK && flag_has_estimate(whole->flag))
            fit_refuse(whole, part->flag, part->reason);

        for (size_t i = 0; i < own && flag_has_estimate(part->flag); i++) {
            whole->point[first + i] = part->point[i];
            whole->edge[first + i] = part->edge[i];
            memcpy(whole->covariance + (first + i) * size + first, part->covariance + i * own,
                   own * sizeof(double));
        }
    }

    if (whole->flag == FLAG_OK && (fits[0].separation || fits[1].separation))
        join_separations(fits, whole, arena);
}

const double *fit_far_point(const struct fit *fit, const double *point, struct arena *arena)
{
    const struct separation *separation = fit->separation;
    if (!separation)
        return point;
    double distance = 100; /* which a very wide law hardly feels */
    while (distance < 1e4 &&
           model_loglik(separation->whole, separation_point(separation, fit->point, distance, arena), NULL,
                        NULL) < fit->loglik - 1e-9 - model_noise(fit->model, fit->loglik, 1e-11))
        distance *= 1.5;
    return separation_point(separation, point, distance, arena);
}

double fit_runaway(const struct fit *fit, const struct target *target, struct arena *arena)
{
    if (target_absence(target, fit) >= OWN_CAUSE_ABSENT)
        return NAN;
    return fit->separation ? separation_limit_of(fit->separation, target, fit->point, arena) : 0;
}

double *fits_point(const struct analysis *analysis, const struct fit *fits, struct arena *arena)
{
    double *point = arena_doubles(arena, analysis->model[analysis->parts].size);
    for (const struct fit *part = fits; part < fits + analysis->parts; part++)
        memcpy(point + part->model->first_coefficient, fit_far_point(part, part->point, arena),
               part->model->size * sizeof *point);
    return point;
}

struct member fits_member(const struct analysis *analysis, const struct fit *fits, size_t group)
{
    const struct fit *fit = &fits[analysis->part_of[group]];
    return model_at(fit->model, fit->point, group - fit->model->first_row);
}

struct estimate target_estimate(const struct target *target, const struct fit *fit, struct arena *arena)
{
    const struct model *model = fit->model;
    const struct quantity *quantity = target->quantity;
    const double runaway = fit_runaway(fit, target, arena);
    if (runaway != 0)
        return (struct estimate){runaway, NAN, true};
    const size_t coefficient = target_coefficient(target, model);
    if (coefficient != NO_COEFFICIENT)
        return (struct estimate){quantity->sign * fit->point[coefficient],
                                 sqrt(fit->covariance[coefficient * (model->size + 1)]),
                                 fit->edge[coefficient]};
    const struct arena_mark mark = arena_mark(arena);
    double *gradient = arena_doubles(arena, model->size);
    struct estimate found = {.coordinate = target_jet(target, model, fit->point, gradient, NULL)};
    found.se = sqrt(matrix_form(model->size, fit->covariance, gradient, gradient));
    found.on_edge = isinf(found.coordinate);
    for (size_t s = 0; s < model->size && quantity_is_parameter(quantity); s++)
        found.on_edge = found.on_edge ||
                        (fit->edge[s] && design_column_feeds(model_column(model, s), quantity->parameter));
    /* What moves with the ends of the support alone has no standard error, as they have none. */
    for (size_t s = 0; s < model->size && found.se == 0; s++)
        found.on_edge = found.on_edge || (fit->edge[s] && gradient[s] != 0 &&
                                          (model_is_threshold(model, s) || model_is_last_time(model, s)));
    arena_release(arena, mark);
    return found;
}

struct result target_result(const struct target *target, const struct fit *fits, struct arena *arena)
{
    const struct fit *fit = &fits[target->part];
    const bool is_settled = fit->unsettled && target_absence(target, fit) != CAUSE_UNSETTLED;
    struct result result = result_empty(is_settled ? FLAG_UNSTABLE : fit->flag, fit->reason);
    if (!flag_has_estimate(result.flag))
        return result;
    if (quantity_is_loglik(target->quantity)) {
        result.estimate = fit->loglik;
        return result;
    }
    const enum absence absence = target_absence(target, fit);
    if (absence == OWN_CAUSE_ABSENT)
        return result_empty(FLAG_NO_MLE, "no failure is known to be from this cause, so the likelihood rises "
                                         "for ever as its lifetimes lengthen");

    if (absence == OTHER_CAUSE_ABSENT && !result.reason)
        result.reason = "a cause with no failure is taken never to strike";
    const struct estimate found = target_estimate(target, fit, arena);
    const struct taylor value = range_taylor(&target->quantity->range, found.coordinate);
    result.estimate = value.value;
    const bool runs_away = fit_runaway(fit, target, arena) != 0;
    if (isnan(value.value))
        return result_empty(FLAG_NO_MLE,
                            !runs_away ? "a quantity is undefined at the estimate"
                            : fit->separation->gains.count == 0
                                ? "no unit lived under conditions that would tell some coefficients apart"
                                : "no failure was timed at some levels, or beyond one end of a covariate, so "
                                  "the likelihood rises for ever along some coefficients; a prior on them, "
                                  "in censor-bayes, or --fix gives an answer");
    if (runs_away)
        result.reason = "no failure was timed at some levels, or beyond one end of a covariate, so this goes "
                        "to the end of its range, and the rest are estimated at that limit";
    if (found.on_edge) {
        result.flag = FLAG_BOUNDARY;
        return result;
    }
    result.se = value.first * found.se;
    if (!isfinite(result.estimate) || !isfinite(result.se) ||
        (result.estimate == 0 && range_is_positive(&target->quantity->range)))
        result_doubt(&result, FLAG_UNSTABLE,
                     "a figure is beyond what a double can hold, or the information matrix is singular");
    if (target_is_noisy(target, fit->model, fit->point, arena))
        result_doubt(&result, FLAG_UNSTABLE, "the formula's terms cancel here, and leave few digits");
    return result;
}
