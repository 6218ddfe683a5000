/* The search from several starts, and the verdict on where it ends. */
#include "fit/maximum.h"

#include "fit/edges/search.h"
#include "fit/far_baseline.h"
#include "fit/multistart.h"
#include "fit/no_maximum.h"
#include "fit/separation/separation.h"
#include "fit/start/starts.h"
#include "law/combined/parts.h"
#include "num/logspace.h"

/* A closed end of a range may have a higher peak a little way in, or be only the end of a level ridge. */
static void try_off_boundary(struct multistart *multistart, struct arena *arena)
{
    static const double slope[] = {1e-3, 0.03, 1};
    const struct model *model = multistart->fit->model;
    for (size_t s = 0; s < model->size; s++) {
        if (model_parameter(model, s)->edge != EDGE_CLOSED)
            continue;
        const double *start = NULL;
        for (size_t i = 0; i < COUNT_OF(slope) && model_is_on_boundary(model, multistart->best.point, s);
             i++) {
            start = search_off_boundary(model, multistart->best.point, s, slope[i], arena).point;
            try_start(multistart, start, arena);
        }
        if (model_is_on_boundary(model, multistart->best.point, s) &&
            is_as_high_with(multistart, start, s, arena))
            multistart->best.ascent = ASCENT_LEVEL;
    }
}

static size_t starts_needed(const struct model *model)
{
    if (grid_applies(model) && !model->covariates)
        return 1;
    const struct law *law = model->law;
    bool doubtful =
        law->peaks == SEVERAL_PEAKS || (law->peaks == RARELY_SEVERAL_PEAKS && model->specification->thorough);
    doubtful = doubtful || (model->covariates && model->covariates->steps && model->specification->thorough);
    for (size_t i = 0; i < law->parameters; i++) /* no search scans odds that are fixed */
        doubtful = doubtful || (law->parameter[i].edge == EDGE_ODDS && model_fixes(model, i));
    for (size_t g = 0; g < model->strata; g++) /* late entry undoes the concavity that most families have */
        doubtful = doubtful || (model->stratum[g].entry.count > 0 && model->size > 1 &&
                                model->stratum[g].entry.count < 10000);
    doubtful = doubtful || (model_has_horizon(model) && model->size > 1 && model->mass < 10000);
    return starts_for_masking(model) + (doubtful ? starts_for_peaks(law) : 1);
}

const struct fit *fit_limit(const struct model *model, size_t number, struct arena *arena)
{
    const struct law *law = model->law;
    if (model->strata > 1 || model->size < law->parameters || model->covariates)
        return NULL;
    struct {
        struct specification specification;
        struct model model;
        struct fit fit;
    } *limit = arena_take(arena, 1, sizeof *limit);
    limit->specification = (struct specification){.law = law->limit[number].law};
    limit->model = model_new(&limit->specification, 1, model->stratum, arena);
    fit_by_search(&limit->fit, &limit->model, NEWTON_EXACT, NULL, arena);
    return &limit->fit;
}

/* The limiting family that the data like best, if they like it at least as well as the search's end. */
static const struct limit *better_limit(const struct model *model, const struct optimum *best,
                                        struct arena *arena)
{
    const struct law *law = model->law;
    const struct limit *better = NULL;
    double to_beat =
        best->value + model_noise(model, best->value, NOISE) * (best->ascent == ASCENT_PEAK ? 1 : -1e3);
    for (size_t i = 0; i < law->limits; i++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct fit *fit = fit_limit(model, i, arena);
        if (fit && (fit->loglik > to_beat || (best->value == -INFINITY && fit->loglik > -INFINITY))) {
            to_beat = fit->loglik;
            better = &law->limit[i];
        }
        arena_release(arena, mark);
    }
    return better;
}

/* Where a search has run off, only a fault at the sample's own times is sure to be more than overflow. */
static const char *invalid_member(const struct fit *fit, bool is_peak, struct arena *arena)
{
    const struct model *model = fit->model;
    for (size_t row = 0; row < model->strata && model->law->may_be_invalid && fit->loglik > -INFINITY;
         row++) {
        const struct member member = model_at(model, fit->point, row);
        const bool shows =
            is_peak || isnan(member_value(&member, LOG_SURVIVAL, model->stratum[row].latest_survival));
        const char *fault = shows ? member_fault(&member) : NULL;
        if (fault)
            return arena_printf(
                arena,
                "where the likelihood is highest the formula is no lifetime law: %s; keep the "
                "parameters where it is one with --range",
                fault);
    }
    return NULL;
}

static const char *why_no_maximum(const struct multistart *multistart, const struct limit *limit,
                                  struct arena *arena)
{
    const struct fit *fit = multistart->fit;
    const bool is_local = law_takes_local_peak(fit->model->law);
    const char *no_peak = is_local && multistart->best_is_spike ? why_no_local_peak(multistart, arena) : NULL;
    if (no_peak)
        return no_peak;
    if (multistart->best_is_spike && !is_local)
        return "the likelihood rises for ever as part of the law narrows onto one failure, and no true peak "
               "was found; try --start";
    if (has_no_scatter(fit->model, &multistart->best))
        return "the failures lie on the regression itself, or some levels' do, and no unit is seen to "
               "outlive it, so the likelihood rises for ever as the law narrows; use fewer terms, or --fix";
    const bool is_peak = multistart->best.ascent == ASCENT_PEAK;
    const char *reason = limit ? no_maximum_before_limit(limit, arena) : invalid_member(fit, is_peak, arena);
    if (reason || is_peak)
        return reason ? reason : no_maximum_at_zero(fit->model, fit->point);
    return fit->model->size == 0
               ? "the data are impossible at the fixed values"
               : no_maximum_on_path(fit->model, multistart->best_start, &multistart->best, arena);
}

static void conclude(const struct multistart *multistart, const struct limit *limit, struct arena *arena)
{
    struct fit *fit = multistart->fit;
    const struct model *model = fit->model;
    fit->loglik = multistart->best.value;
    fit->point = multistart->best.point;
    const char *reason = why_no_maximum(multistart, limit, arena);
    if (reason) {
        fit_refuse(fit, FLAG_NO_MLE, reason);
    } else if (multistart->best.ascent != ASCENT_PEAK) {
        fit_refuse(
            fit, FLAG_NO_CONVERGENCE,
            fit->loglik > -INFINITY
                ? "the search for the maximum failed; try --start or --fix"
                : "no parameters were found at which the data are possible; check --fix, or try --start");
    } else if (!fit_invert(fit, -1, multistart->best.hessian, arena)) {
        /* A threshold that stops on a kink has no curvature of its own. */
        for (size_t s = 0; s < model->size; s++)
            fit->edge[s] = fit->edge[s] || model_is_threshold(model, s);
        fit_invert(fit, -1, multistart->best.hessian, arena);
    }
}

/* Returns why there is no maximum, if the first start shows it. */
static const char *try_starts(struct multistart *multistart, const struct starts *starts,
                              const struct limit **limit, struct arena *arena)
{
    const struct model *model = starts->model;
    const size_t needed = starts_needed(model);
    double *start = arena_doubles(arena, model->size);
    for (size_t number = 0; starts_point(starts, number, start, arena); number++) {
        const char *reason = number == 0 ? no_maximum_at_zero(model, start) : NULL;
        if (reason)
            return reason;
        try_start(multistart, start, arena);
        if (number == 0 && grid_applies(model))
            for (const double **node = grid_starts(starts, arena); *node; node++)
                try_start(multistart, *node, arena);
        if (number + 1 < needed)
            continue;
        if (number + 1 == needed || *limit)
            *limit = better_limit(model, &multistart->best, arena);
        if (*limit || multistart->best.ascent == ASCENT_PEAK)
            break;
    }
    return NULL;
}

/* Returns why there is no maximum, if the first start shows it. */
static const char *seek_top(struct multistart *multistart, const struct fit *like, const struct limit **limit,
                            struct arena *arena)
{
    const struct model *model = multistart->fit->model;
    const bool has_one_peak = starts_needed(model) == 1 && !grid_applies(model);
    if (like && !model->law->starts_near_peak && has_one_peak && !no_maximum_at_zero(model, like->point)) {
        memcpy(model->unit, like->model->unit, model->size * sizeof(double));
        try_start(multistart, like->point, arena);
    }
    const char *reason = NULL;
    if (multistart->best.ascent != ASCENT_PEAK) {
        const struct starts starts = starts_new(model, multistart->tolerance, arena);
        reason = try_starts(multistart, &starts, limit, arena);
    }
    if (!reason && model->covariates && (!has_one_peak || multistart->best.ascent != ASCENT_PEAK)) {
        const struct starts starts = starts_without_slopes(model, multistart->tolerance, arena);
        try_starts(multistart, &starts, limit, arena);
    }
    return reason;
}

static void search_for_maximum(struct fit *fit, double tolerance, const struct fit *like, struct arena *arena)
{
    const struct model *model = fit->model;
    const bool is_local = law_takes_local_peak(model->law);
    struct multistart multistart = multistart_new(fit, tolerance, arena);
    const struct limit *limit = NULL;
    const char *reason =
        is_local ? seek_local_peak(&multistart, arena) : seek_top(&multistart, like, &limit, arena);
    if (reason) {
        fit_refuse(fit, FLAG_NO_MLE, reason);
        return;
    }
    if (model->covariates)
        try_regression_peaks(&multistart, arena);
    try_off_boundary(&multistart, arena);
    if (is_local)
        order_local_peak(&multistart, arena);
    conclude(&multistart, limit, arena);
    judge_far_baseline(fit, arena);
}

void fit_by_search(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                   struct arena *arena)
{
    const char *reason = no_maximum_in_data(model);
    const struct separation *separation =
        !reason && model->covariates && !model->specification->cause ? separation_find(model, arena) : NULL;
    fit_init(fit, separation ? &separation->limit : model, arena);
    if (separation && no_maximum_in_data(fit->model))
        reason = "the covariates separate the units that were found failed from those that were not, so the "
                 "likelihood rises for ever; use fewer terms, or --fix";
    if (reason)
        fit_refuse(fit, FLAG_NO_MLE, reason);
    else
        search_for_maximum(fit, tolerance, like, arena);
    if (fit->flag == FLAG_OK && closes_on_inspection(model, fit->point))
        fit_refuse(
            fit, FLAG_NO_MLE,
            "the likelihood keeps rising as the threshold nears a time by which some units had failed, "
            "and their lives shrink to nothing; give the threshold with --fix");
    fit->separation = flag_has_estimate(fit->flag) ? separation : NULL;
}
