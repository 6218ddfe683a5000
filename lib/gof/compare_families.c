/* Fits each family, and ranks them by AIC. */
#include "gof/gof.h"

#include "fit/maximum.h"
#include "model/causes/causes.h"
#include "num/vector.h"

static bool has_negative_time(const struct sample *sample)
{
    return vector_min(sample->time, sample->rows) < 0;
}

static double coefficients_estimated(const struct fit *fit)
{
    size_t count = fit->model->size;
    const bool lacks_cause = flag_has_estimate(fit->flag) && model_lacks_cause(fit->model, fit->point);
    for (size_t c = 0; lacks_cause && c < fit->model->size; c++)
        count -= model_is_idle(fit->model, fit->point, c);
    return (double)count;
}

static void set_criteria(struct goodness *goodness, const struct fit *fit)
{
    const struct model *model = fit->model;
    const double k = goodness->k;
    double units = 0;
    for (size_t g = 0; g < model->strata; g++)
        units += model->stratum[g].units;
    goodness->loglik = fit->loglik;
    goodness->aic = 2 * k - 2 * fit->loglik;
    goodness->aicc = units > k + 1 ? goodness->aic + 2 * k * (k + 1) / (units - k - 1) : NAN;
    goodness->bic = k * log(units) - 2 * fit->loglik;
    const bool doubts_cause = model->specification->cause && fit->flag == FLAG_UNSTABLE;
    for (size_t s = 0; s < model->size && !doubts_cause; s++)
        if (fit->edge[s] || fit->separation)
            goodness->flag = FLAG_BOUNDARY;
}

static double mass_below_zero(const struct fit *fit)
{
    double most = 0;
    for (size_t g = 0; g < fit->model->strata; g++) {
        const struct member member = model_at(fit->model, fit->point, g);
        most = fmax(most, exp(member_value(&member, LOG_CDF, 0)));
    }
    return most;
}

static struct fit *fit_or_refuse(const struct analysis *analysis, struct arena *arena)
{
    if (!law_of_positive_times(analysis->specification->law) || !has_negative_time(analysis->sample))
        return fits_by_likelihood(analysis, NEWTON_EXACT, NULL, arena);
    struct fit *fits = fits_new(analysis, arena);
    for (size_t part = 0; part < analysis->parts; part++) {
        fit_init(&fits[part], &analysis->model[part], arena);
        fit_refuse(&fits[part], FLAG_NO_MLE, "the sample has negative times, which this family cannot give");
    }
    return fits;
}

static struct goodness goodness_of_part(const struct empirical *empirical, const struct analysis *analysis,
                                        const struct fit *fits, size_t part, struct arena *arena)
{
    const struct fit *fit = &fits[part];
    struct goodness goodness = {analysis->specification->law,
                                analysis_group(analysis, part),
                                coefficients_estimated(fit),
                                NAN,
                                NAN,
                                NAN,
                                NAN,
                                NAN,
                                NAN,
                                .flag = fit->flag,
                                .reason = fit->reason};
    if (!flag_has_estimate(fit->flag))
        return goodness;
    set_criteria(&goodness, fit);
    if (goodness.law->whole_line && !has_negative_time(analysis->sample))
        goodness.below_zero = mass_below_zero(fit);
    goodness.ks = ks_distance(analysis, &fits[part], empirical, arena);
    for (size_t g = 0; g < fit->model->strata && !goodness.gap; g++)
        goodness.gap = empirical[fit->model->first_row + g].fault;
    return goodness;
}

/* The family's working memory is its own, so that many families need no more than one. */
static bool try_family(const struct gof_sample *gof, const struct specification *family,
                       struct ranking *ranking, struct arena *scratch, struct arena *arena,
                       struct error *error)
{
    struct analysis analysis;
    if (!analysis_init(&analysis, family, gof->sample, scratch, error))
        return false;
    const struct fit *fits = fit_or_refuse(&analysis, scratch);
    const struct empirical *empirical = ks_empirical(&analysis, fits, gof->empirical, scratch);
    struct goodness *goodness = ranking->of + ranking->count;
    for (size_t part = 0; part < analysis.parts; part++) {
        goodness[part] = goodness_of_part(empirical, &analysis, fits, part, scratch);
        if (goodness[part].reason)
            goodness[part].reason = arena_printf(arena, "%s", goodness[part].reason);
    }
    ranking->count += analysis.parts;
    return p_values_find(gof, &analysis, fits, goodness, scratch, error);
}

static bool ranks_before(const struct goodness *a, const struct goodness *b)
{
    if (a->group != b->group)
        return a->group < b->group;
    /* Nested families tie exactly on an edge, and rounding must not order them. */
    return !isnan(a->aic) && !(a->aic >= b->aic - 1e-12 * fabs(b->aic));
}

static void rank(const struct ranking *ranking)
{
    for (size_t i = 1; i < ranking->count; i++) {
        const struct goodness moved = ranking->of[i];
        size_t place = i;
        for (; place > 0 && ranks_before(&moved, &ranking->of[place - 1]); place--)
            ranking->of[place] = ranking->of[place - 1];
        ranking->of[place] = moved;
    }
}

bool compare_families(const struct gof_sample *gof, const struct specification *family, size_t count,
                      struct ranking *ranking, struct arena *arena, struct error *error)
{
    *ranking =
        (struct ranking){arena_take(arena, count * gof->sample->frame.groups, sizeof(struct goodness)), 0};
    struct stage stage = {gof->threads, 0, count};
    const struct threads threads = threads_in_stages(&stage);
    struct gof_sample staged = *gof;
    staged.threads = &threads;
    struct arena scratch = {0};
    bool ok = true;
    for (; ok && stage.done < count; stage.done++) {
        ok = try_family(&staged, &family[stage.done], ranking, &scratch, arena, error);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    rank(ranking);
    return ok;
}
