#include "gof/compare_families.h"

#include "fit/maximum.h"
#include "gof/ks_distance.h"
#include "gof/ks_p_value.h"

#include <stdlib.h>

static bool has_negative_time(const struct sample *sample)
{
    for (size_t i = 0; i < sample->rows; i++)
        if (sample->time[i] < 0)
            return true;
    return false;
}

static void set_criteria(struct verdict *verdict, const struct fit *fit)
{
    const struct model *model = fit->model;
    const double k = verdict->k;
    double units = 0;
    for (size_t g = 0; g < model->strata; g++)
        units += model->stratum[g].units;
    verdict->loglik = fit->loglik;
    verdict->aic = 2 * k - 2 * fit->loglik;
    verdict->aicc = units > k + 1 ? verdict->aic + 2 * k * (k + 1) / (units - k - 1) : NAN;
    verdict->bic = k * log(units) - 2 * fit->loglik;
    for (size_t s = 0; s < model->size; s++)
        if (fit->edge[s])
            verdict->flag = FLAG_BOUNDARY;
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
    if (analysis->specification->law->whole_line || !has_negative_time(analysis->sample))
        return fits_by_likelihood(analysis, NEWTON_EXACT, NULL, arena);
    struct fit *fits = fits_new(analysis, arena);
    for (size_t part = 0; part < analysis->parts; part++) {
        fit_init(&fits[part], &analysis->model[part], arena);
        fit_refuse(&fits[part], FLAG_NO_MLE, "the sample has negative times, which this family cannot give");
    }
    return fits;
}

static struct verdict verdict_on_part(const struct trial *trial, const struct analysis *analysis,
                                      const struct fit *fits, size_t part, struct arena *arena)
{
    const struct fit *fit = &fits[part];
    struct verdict verdict = {analysis->specification->law,
                              analysis_group(analysis, part),
                              (double)fit->model->size,
                              NAN,
                              NAN,
                              NAN,
                              NAN,
                              NAN,
                              NAN,
                              .flag = fit->flag,
                              .reason = fit->reason};
    if (!flag_has_estimate(fit->flag))
        return verdict;
    set_criteria(&verdict, fit);
    if (verdict.law->whole_line && !has_negative_time(analysis->sample))
        verdict.below_zero = mass_below_zero(fit);
    verdict.ks = ks_distance(&fits[part], trial->empirical, arena);
    for (size_t g = 0; g < fit->model->strata && !verdict.gap; g++)
        verdict.gap = trial->empirical[fit->model->first_row + g].fault;
    return verdict;
}

/* The family's working memory is its own, so that many families need no more than one. */
static bool try_family(const struct trial *trial, const struct specification *family,
                       struct verdicts *verdicts, struct arena *scratch, struct arena *arena,
                       struct error *error)
{
    struct analysis analysis;
    analysis_init(&analysis, family, trial->sample, scratch);
    const struct fit *fits = fit_or_refuse(&analysis, scratch);
    struct verdict *verdict = verdicts->of + verdicts->count;
    for (size_t part = 0; part < analysis.parts; part++) {
        verdict[part] = verdict_on_part(trial, &analysis, fits, part, scratch);
        if (verdict[part].reason)
            verdict[part].reason = arena_printf(arena, "%s", verdict[part].reason);
    }
    verdicts->count += analysis.parts;
    return p_values_find(trial, &analysis, fits, verdict, scratch, error);
}

static bool ranks_before(const struct verdict *a, const struct verdict *b)
{
    if (a->group != b->group)
        return a->group < b->group;
    /* Nested families tie exactly on an edge, and rounding must not order them. */
    return !isnan(a->aic) && !(a->aic >= b->aic - 1e-12 * fabs(b->aic));
}

static void rank(const struct verdicts *verdicts)
{
    for (size_t i = 1; i < verdicts->count; i++) {
        const struct verdict moved = verdicts->of[i];
        size_t place = i;
        for (; place > 0 && ranks_before(&moved, &verdicts->of[place - 1]); place--)
            verdicts->of[place] = verdicts->of[place - 1];
        verdicts->of[place] = moved;
    }
}

bool verdicts_reach(const struct trial *trial, const struct specification *family, size_t count,
                    struct verdicts *verdicts, struct arena *arena, struct error *error)
{
    *verdicts =
        (struct verdicts){arena_take(arena, count * trial->sample->frame.groups, sizeof(struct verdict)), 0};
    struct stage stage = {trial->threads, 0, count};
    const struct threads threads = threads_in_stages(&stage);
    struct trial staged = *trial;
    staged.threads = &threads;
    struct arena scratch = {0};
    bool ok = true;
    for (; ok && stage.done < count; stage.done++) {
        ok = try_family(&staged, &family[stage.done], verdicts, &scratch, arena, error);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    rank(verdicts);
    return ok;
}
