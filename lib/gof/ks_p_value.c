/* The Kolmogorov-Smirnov distance's p-value, by the parametric bootstrap with a refit. */
#include "gof/gof.h"

#include "fit/maximum.h"
#include "interval/bootstrap/resample.h"
#include "num/vector.h"

#include <stdatomic.h>

enum { FRUGAL_UNITS = 20000 };

/* One part's resamples so far. */
struct exceedances {
    double observed;
    atomic_size_t as_far, failed;
};

struct all_exceedances {
    struct exceedances *of;
    const struct fit *fits; /* of the sample itself */
};

static void record(void *recorder, size_t number, const struct analysis *analysis, struct arena *arena)
{
    (void)number;
    const struct all_exceedances *scores = recorder;
    struct exceedances *score = scores->of;
    const struct fit *fits = fits_by_likelihood(analysis, NEWTON_ROUGH, scores->fits, arena);
    const struct empirical *empirical = ks_empirical(analysis, fits, NULL, arena);
    for (size_t part = 0; part < analysis->parts; part++) {
        const double distance = ks_distance(analysis, &fits[part], empirical, arena);
        if (isnan(distance))
            atomic_fetch_add(&score[part].failed, 1);
        else if (distance >= score[part].observed * (1 - 1e-7) - 1e-9) /* counted failures give ties */
            atomic_fetch_add(&score[part].as_far, 1);
    }
}

/* A search that climbed towards a limiting family ended near it, which serves to simulate that group
 * for the sake of the others. */
static bool can_simulate(const struct fit *fit)
{
    return flag_has_estimate(fit->flag) || (fit->model->law->limits > 0 && isfinite(fit->loglik));
}

static const char *why_no_p_value(const struct gof_sample *gof, const struct analysis *analysis,
                                  const struct fit *fits, struct arena *arena)
{
    const struct sample *sample = analysis->sample;
    const double units = vector_sum(sample_units(sample, arena), sample->frame.groups);
    if (sample_has_entry(sample))
        return "p is NA, as no plan can repeat a sample with entry ages";
    if (sample_has_horizon(sample))
        return "p is NA, as no plan can repeat a sample with horizons";
    if (!sample->frame.plan)
        return "p is NA, as the bootstrap repeats the sample's plan, which is not known; name it with -s";
    if (units > MAX_ROWS)
        return "p is NA, as there are too many units to simulate; the limit is 10^8";
    if (gof->is_frugal && units > FRUGAL_UNITS)
        return "p is NA, as the bootstrap of over 20000 units takes long; ask for it with -B";
    for (size_t part = 0; part < analysis->parts; part++)
        if (!can_simulate(&fits[part]))
            return "p is NA where another group has no estimate, as the sample's plan cannot be repeated";
    return NULL;
}

/* The sample itself has an estimate, so it is set against the resamples that have one. */
static void conclude(struct goodness *goodness, const struct exceedances *score, size_t resamples)
{
    goodness->resamples = resamples;
    goodness->failed = atomic_load(&score->failed);
    if (goodness->failed < resamples)
        goodness->p = (double)(1 + atomic_load(&score->as_far)) / (double)(1 + resamples - goodness->failed);
    if (20 * goodness->failed > resamples) {
        goodness->flag = FLAG_UNSTABLE;
        goodness->reason = "over 5% of the resamples have no estimate, and p is among the others";
    }
}

bool p_values_find(const struct gof_sample *gof, const struct analysis *analysis, const struct fit *fits,
                   struct goodness *goodness, struct arena *arena, struct error *error)
{
    if (gof->resamples == 0)
        return true;
    const char *gap = why_no_p_value(gof, analysis, fits, arena);
    struct exceedances *score = arena_take(arena, analysis->parts, sizeof *score);
    bool wanted = false;
    for (size_t part = 0; part < analysis->parts; part++) {
        score[part].observed = goodness[part].ks;
        atomic_init(&score[part].as_far, 0);
        atomic_init(&score[part].failed, 0);
        if (!isnan(goodness[part].ks)) {
            goodness[part].gap = gap;
            wanted = !gap;
        }
    }
    if (!wanted)
        return true;
    if (!resample(&(struct resampling){analysis, fits_point(analysis, fits, arena), gof->resamples, gof->key,
                                       record, &(struct all_exceedances){score, fits}},
                  gof->threads, arena, error))
        return false;
    for (size_t part = 0; part < analysis->parts; part++)
        if (!isnan(goodness[part].ks))
            conclude(&goodness[part], &score[part], gof->resamples);
    return true;
}
