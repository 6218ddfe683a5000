#include "cli/result_rows.h"
#include "fit/estimators/missing_information.h"
#include "fit/maximum.h"
#include "inputs.h"
#include "interval/method.h"

struct sample_intervals {
    const struct ci_options *options;
    struct confidence confidence;
    const struct interval_method **method;
    size_t methods;
};

static void tell_of_resamples(const struct interval_work *work, struct job *job)
{
    if (!work->bootstrap)
        return;
    notes_count(job->notes, (double)work->failed, (double)work->resamples,
                "resamples had no estimate, and were left out");
    if (!work->analysis->sample->frame.plan)
        notes_add(job->notes, NOTE,
                  "no plan is known, so the bootstrap reweights the units; -s names a plan to repeat");
}

static bool analyse(const void *tool, const struct fitting *fitting)
{
    const struct sample_intervals *bounding = tool;
    const struct analysis *analysis = &fitting->analysis;
    struct job *job = fitting->task->job;
    const bool missing = bounding->options->information == INFORMATION_MISSING;
    struct fit *fits = fits_by_likelihood(analysis, NEWTON_EXACT, NULL, job->arena);
    if (missing && !use_missing_information(analysis, fits, job->arena, job->error))
        return false;
    struct interval_work work = {analysis,
                                 fits,
                                 fitting->targets,
                                 bounding->method,
                                 bounding->methods,
                                 bounding->confidence,
                                 .missing_information = missing,
                                 .resamples = bounding->options->resamples,
                                 .key = fitting->task->key,
                                 .threads = &job->threads,
                                 .arena = job->arena};
    if (!interval_prepare(&work, job->error))
        return false;
    tell_of_resamples(&work, job);
    for (size_t t = 0; t < fitting->targets.count; t++)
        for (size_t m = 0; m < bounding->methods; m++) {
            struct result result;
            if (!interval_result(&work, m, t, &result, job->error))
                return false;
            result_write_target(fitting, WITH_INTERVAL, &fitting->targets.of[t], bounding->method[m]->name,
                                &result);
        }
    return true;
}

bool ci_on_samples(struct run *run, const struct ci_options *options, struct input *input)
{
    struct sample_intervals bounding = {
        options, confidence_at(options->confidence.level, options->confidence.side), NULL, 0};
    size_t *chosen = NULL;
    if (!choose_methods(options->methods ? options->methods : "profile", interval_method_name, &chosen,
                        &bounding.methods, &run->arena, &run->error)) {
        error_prepend(&run->error, "on samples: ");
        return false;
    }
    bounding.method = arena_take(&run->arena, bounding.methods, sizeof(const struct interval_method *));
    bool splits_causes = options->information == INFORMATION_OBSERVED;
    for (size_t m = 0; m < bounding.methods; m++) {
        bounding.method[m] = interval_methods[chosen[m]];
        splits_causes = splits_causes && !bounding.method[m]->joins_causes;
    }
    return fitting_tool_run(run, &(struct fitting_tool){input, &options->analyser, EVERY_PARAMETER, RANDOM_CI,
                                                        &bounding, NULL, analyse, false, splits_causes});
}
