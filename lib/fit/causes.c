/* Maximum likelihood under causes. */
#include "fit/causes.h"

#include "fit/maximum.h"
#include "fit/start/starts.h"

#define CLEAR_GAIN 4.0 /* in log-likelihood */
#define SEPARATED                                                                                            \
    "it has no failure at some levels, or beyond one end of a covariate, so some of its coefficients are "   \
    "infinite"

bool causes_are_separate(const struct model *model)
{
    for (size_t row = 0; row < model->strata; row++)
        if (model->stratum[row].causes->joints > 0)
            return false;
    return !model->specification->ties;
}

static void take_own_fit(struct fit *fit, size_t cause, const struct fit *own, struct arena *arena)
{
    const struct model *model = fit->model;
    const double *point = fit_far_point(own, own->point, arena);
    for (size_t a = 0; a < own->model->size; a++) {
        const size_t i = model_coefficient_of_cause(model, 0, cause, model_column(own->model, a));
        fit->point[i] = point[a];
        fit->edge[i] = own->edge[a];
        model->unit[i] = own->model->unit[a];
        for (size_t b = 0; b < own->model->size; b++)
            fit->covariance[i * model->size +
                            model_coefficient_of_cause(model, 0, cause, model_column(own->model, b))] =
                own->covariance[a * own->model->size + b];
    }
    fit->loglik += own->loglik;
}

static void fit_each_cause(struct fit *fit, const struct model *model, double tolerance, struct arena *arena)
{
    const uint32_t absent = causes_without_failure(model, 0);
    fit_init(fit, model, arena);
    memset(fit->point, 0, model->size * sizeof *fit->point);
    memset(fit->covariance, 0, model->size * model->size * sizeof *fit->covariance);
    fit->loglik = model->stratum->constant;
    for (size_t j = 0; j < model->law->parts && flag_has_estimate(fit->flag); j++) {
        if (absent >> j & 1)
            continue;
        const struct model alone = model_of_cause(model, 0, j, &model->stratum->causes->own[j], arena);
        struct fit own;
        fit_by_search(&own, &alone, tolerance, NULL, arena);
        if (own.flag != FLAG_OK || own.separation)
            fit_refuse(fit, own.flag == FLAG_OK ? FLAG_UNSTABLE : own.flag,
                       arena_printf(arena, "cause %.*s: %s", SPAN_SHOWN(model->law->part[j].label),
                                    own.flag != FLAG_OK ? own.reason
                                                        : SEPARATED
                                        ", and are only taken as very large here"));
        if (flag_has_estimate(own.flag))
            take_own_fit(fit, j, &own, arena);
    }
    leave_causes_out(model, fit->point);
}

/* A cause that acts at a point though no failure is known to be from it, and that can close in on a few
 * masked ones; else NULL. */
static const struct law_part *unnamed_cause(const struct model *model, const double *point)
{
    for (size_t row = 0; row < model->strata; row++) {
        const struct member member = model_at(model, point, row);
        for (size_t j = 0; j < model->law->parts; j++) {
            size_t own = 0;
            for (const struct design_entry *entry = design_row(&model->design, row);
                 entry < design_row(&model->design, row + 1); entry++)
                own += law_part_of(model->law, entry->parameter) == j &&
                       !model_is_shared(model, entry->column) && !model_column(model, entry->column)->tied;
            if (own > 1 && model->stratum[row].causes->own[j].failures == 0 &&
                !member_lacks_cause(&member, j))
                return &model->law->part[j];
        }
    }
    return NULL;
}

/* Masked failures may be evidence of a cause that is never named alone. But any two that are close make a
 * peak, so one that can narrow must gain more than chance would give it. */
static void try_every_cause(struct fit *fit, double tolerance, struct arena *arena)
{
    struct model *every = arena_duplicate(arena, fit->model, 1, sizeof *every);
    every->keeps_causes = true;
    struct fit fuller;
    fit_by_search(&fuller, every, tolerance, NULL, arena);
    if (fuller.flag == FLAG_OK &&
        !(fuller.loglik < fit->loglik + (unnamed_cause(every, fuller.point) ? CLEAR_GAIN : 1e-6)))
        *fit = fuller;
}

/* Why a cause would have no estimate alone, with or without its share of the doubtful failures; else NULL. */
static const char *why_unsettled(const struct model *model, size_t row, size_t cause, struct arena *arena)
{
    const struct stratum *known = &model->stratum[row].causes->own[cause];
    const struct model alone[] = {model_of_cause_roughly(model, row, cause, ALL_CAUSES, arena),
                                  model_of_cause(model, row, cause, known, arena)};
    for (size_t i = 0; i <= (known->fail.count > 0 && known->fail.total == known->failures); i++) {
        struct fit own;
        fit_by_search(&own, &alone[i], NEWTON_ROUGH, NULL, arena);
        if (own.separation || own.flag == FLAG_NO_MLE)
            return own.separation ? SEPARATED : own.reason;
    }
    return NULL;
}

/* Where only some causes run off, the others are estimated with those held where the search left them. */
static void settle_the_rest(struct fit *fit, struct arena *arena)
{
    const struct model *model = fit->model;
    uint32_t *unsettled = arena_zeroed(arena, model->strata, sizeof *unsettled);
    const char *reason = NULL;
    for (size_t row = 0; row < model->strata; row++)
        for (size_t j = 0; j < model->law->parts; j++) {
            const char *why =
                causes_without_failure(model, row) >> j & 1 ? NULL : why_unsettled(model, row, j, arena);
            unsettled[row] |= (uint32_t)(why != NULL) << j;
            reason = why ? arena_printf(arena,
                                        "cause %.*s has no estimate, and the others' figures rest on where "
                                        "its search ended: %s",
                                        SPAN_SHOWN(model->law->part[j].label), why)
                         : reason;
        }
    bool *held = arena_take(arena, model->size, sizeof *held);
    size_t free = 0;
    for (size_t c = 0; c < model->size; c++) {
        const struct design_column *column = model_column(model, c);
        held[c] =
            fit->edge[c] || (!column->tied && !model_is_shared(model, c) &&
                             unsettled[column->first_row] >> law_part_of(model->law, column->parameter) & 1);
        free += !held[c] && !model_is_idle(model, fit->point, c);
    }
    if (!reason || free == 0)
        return;
    struct model unbounded = *model;
    unbounded.is_unbounded = true;
    struct optimum top = optimum_new(model->size, arena);
    memcpy(top.point, fit->point, model->size * sizeof(double));
    model_climb(&unbounded, held, NEWTON_EXACT, &top, arena);
    if (top.ascent != ASCENT_PEAK)
        return;
    *fit = (struct fit){model, FLAG_NO_MLE,     reason, top.value, top.point,
                        held,  fit->covariance, NULL,   unsettled};
    fit_invert(fit, -1, top.hessian, arena);
}

static const double *estimate_alone(const struct model *cause, struct arena *arena)
{
    struct fit fit;
    fit_by_search(&fit, cause, 1e-2, NULL, arena);
    return fit.flag == FLAG_OK && !fit.separation ? fit.point : NULL;
}

void fit_causes(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                struct arena *arena)
{
    bool lacks = false;
    for (size_t row = 0; row < model->strata; row++)
        lacks = lacks || causes_without_failure(model, row);
    if (model->strata == 1 && model->stratum->failures > 0 && causes_are_separate(model)) {
        fit_each_cause(fit, model, tolerance, arena);
    } else {
        struct model *joint = arena_duplicate(arena, model, 1, sizeof *joint);
        joint->estimate_alone = estimate_alone;
        fit_by_search(fit, joint, tolerance,
                      like && !lacks && !model_lacks_cause(model, like->point) ? like : NULL, arena);
        if (lacks && starts_for_masking(model) > 0)
            try_every_cause(fit, tolerance, arena);
        if (fit->flag == FLAG_NO_MLE && fit->loglik > -INFINITY)
            settle_the_rest(fit, arena);
        const struct law_part *unnamed = fit->flag == FLAG_OK ? unnamed_cause(model, fit->point) : NULL;
        if (unnamed)
            fit_refuse(fit, FLAG_UNSTABLE,
                       arena_printf(arena,
                                    "the estimate for cause %.*s rests on masked failures alone, so the "
                                    "likelihood may have other peaks",
                                    SPAN_SHOWN(unnamed->label)));
    }
    for (size_t c = 0; lacks && flag_has_estimate(fit->flag) && c < model->size; c++)
        if (model_is_idle(model, fit->point, c)) {
            fit->edge[c] = true;
            fit->covariance[c * (model->size + 1)] = 0;
        }
}
