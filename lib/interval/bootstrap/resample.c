#include "interval/bootstrap/resample.h"

#include "num/logspace.h"
#include "plan/simulate.h"

struct resample_work {
    const struct resampling *resampling;
    struct specification specification;
    const struct experiment *experiment; /* NULL to reweight */
    const double *units;
};

/* Dirichlet weights, a gamma variate for each row, that keep each group's size. */
static void reweight(const struct resample_work *run, uint64_t key, struct sample *sample,
                     struct arena *arena)
{
    const struct sample *original = run->resampling->analysis->sample;
    struct random random = random_start(key);
    sample_clear(sample);
    sample->frame = original->frame;
    for (size_t i = 0; i < original->rows; i++) {
        struct row row = sample_row(original, i);
        row.count =
            row.count == 1 ? -log(random_uniform(&random)) : exp(random_log_gamma(&random, row.count));
        sample_add(sample, &row);
    }
    const double *total = sample_units(sample, arena);
    for (size_t i = 0; i < sample->rows; i++) {
        const size_t group = sample_row(sample, i).group;
        sample->count[i] *= run->units[group] / total[group];
    }
}

static void run_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    const struct resample_work *run = shared;
    const struct resampling *resampling = run->resampling;
    struct sample sample = {0};
    for (size_t i = begin; i < end; i++) {
        const struct arena_mark mark = arena_mark(arena);
        if (run->experiment)
            experiment_run(run->experiment, random_key(resampling->key, i), &sample, arena);
        else
            reweight(run, random_key(resampling->key, i), &sample, arena);
        struct analysis analysis;
        analysis_init_like(&analysis, resampling->analysis, &run->specification, &sample, arena);
        resampling->record(resampling->recorder, i, &analysis, arena);
        arena_release(arena, mark);
    }
    sample_free(&sample);
}

bool resample_is_possible(const struct analysis *analysis, const struct fit *fits)
{
    size_t fitted = 0;
    for (size_t part = 0; part < analysis->parts; part++)
        fitted += flag_has_estimate(fits[part].flag);
    return fitted >= (analysis->sample->frame.plan ? analysis->parts : 1);
}

void resample_doubt(size_t used, size_t drawn, const struct confidence *confidence, struct result *result)
{
    if (drawn == 0)
        result_doubt(result, FLAG_UNSTABLE,
                     "another group has no estimate, so the sample's plan cannot be repeated");
    if ((double)used < 0.95 * (double)drawn)
        result_doubt(result, FLAG_UNSTABLE, "over 5% of the resamples have no estimate");
    if ((double)(used + 1) * smaller(confidence->tail, 1 - confidence->tail) < 1 - 1e-9)
        result_doubt(result, FLAG_UNSTABLE, "there are too few resamples to reach this level; raise -B");
}

bool resample(const struct resampling *resampling, const struct threads *threads, struct arena *arena,
              struct error *error)
{
    const struct analysis *analysis = resampling->analysis;
    const struct sample *sample = analysis->sample;
    struct resample_work run = {resampling, *analysis->specification, NULL, sample_units(sample, arena)};
    struct experiment experiment;
    run.specification.thorough = false;
    if (sample->frame.plan) {
        if (!experiment_like(sample, &experiment, arena, error))
            return false;
        experiment_set_law(&experiment, &analysis->model[analysis->parts], resampling->point, arena);
        run.experiment = &experiment;
    } else if (sample_has_load(sample)) {
        return bad_usage(error, "units under a load cannot be reweighted one by one; name the plan with -s");
    }
    parallel_for(threads, resampling->count, run_some, &run, arena);
    return true;
}
