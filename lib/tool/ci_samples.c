#include "cli/results.h"
#include "infer/estimator.h"
#include "infer/interval.h"
#include "tool/ci.h"

struct bounding {
    const struct ci_options *options;
    struct confidence confidence;
    const struct interval_method **method;
    size_t methods;
};

static void tell_of_resamples(const struct bootstrap *bootstrap, struct job *job)
{
    if (!bootstrap->ran)
        return;
    job_count(job, (double)bootstrap->failed, (double)bootstrap->count,
              "resamples had no estimate, and were left out");
    if (!bootstrap->analysis->sample->frame.plan)
        job_note(job, "no plan is known, so the bootstrap reweights the units; -s names a plan to repeat");
}

static bool analyse(const void *tool, const struct study *study)
{
    const struct bounding *bounding = tool;
    const struct analysis *analysis = &study->analysis;
    struct job *job = study->task->job;
    const bool missing = bounding->options->information == INFORMATION_MISSING;
    struct fit *fits = analysis_fit(analysis, NEWTON_EXACT, NULL, job->arena);
    if (missing && !use_missing_information(analysis, fits, job->arena, job->error))
        return false;
    analysis_join(analysis, fits, job->arena);
    struct interval_work work = {.bootstrap = {analysis, fits, study->targets, .missing_information = missing,
                                               .count = bounding->options->resamples,
                                               .key = study->task->key},
                                 .confidence = bounding->confidence,
                                 .arena = job->arena};
    if (!interval_prepare(&work, bounding->method, bounding->methods, &job->crew, job->error))
        return false;
    tell_of_resamples(&work.bootstrap, job);
    for (size_t t = 0; t < study->targets.count; t++)
        for (size_t m = 0; m < bounding->methods; m++) {
            struct result result;
            if (!interval_result(bounding->method[m], &work, t, &result, job->error))
                return false;
            result_write_target(study, WITH_INTERVAL, &study->targets.of[t], bounding->method[m]->name,
                                &result);
        }
    return true;
}

bool ci_on_samples(struct run *run, const struct ci_options *options, struct input *input)
{
    struct bounding bounding = {options, confidence_at(options->confidence.level, options->confidence.side),
                                NULL, 0};
    size_t *chosen = NULL;
    if (!choose_methods(options->methods ? options->methods : "profile", interval_method_name, &chosen,
                        &bounding.methods, &run->arena, &run->error)) {
        error_prepend(&run->error, "on samples: ");
        return false;
    }
    bounding.method = arena_take(&run->arena, bounding.methods, sizeof(const struct interval_method *));
    for (size_t m = 0; m < bounding.methods; m++)
        bounding.method[m] = interval_methods[chosen[m]];
    return analyser_run(run, &(struct analyser){input, &options->analyser, EVERY_PARAMETER, RANDOM_CI,
                                                &bounding, NULL, analyse});
}
