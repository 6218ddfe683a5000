#include "tool/mle.h"

#include "cli/results.h"
#include "tool/mle_detail.h"

const struct option_spec information_specs[] = {
    {"info", 0, "observed|missing", "the information behind the standard errors", option_choice, .offset = 0},
    {0},
};

struct estimating {
    const struct mle_options *options;
    size_t *method, methods;
};

static const char *name_of(size_t i)
{
    return estimators[i] ? estimators[i]->name : NULL;
}

static bool prepare(void *tool, struct request *request, struct arena *arena, struct error *error)
{
    (void)arena;
    const struct estimating *estimating = tool;
    for (size_t i = 0; i < estimating->methods; i++) {
        const struct estimator *estimator = estimators[estimating->method[i]];
        if (estimator->needs_linear_cumhaz &&
            !require_linear_cumhaz(estimator->name, request->specification.law, error))
            return false;
    }
    return true;
}

static const struct fit *estimate(const struct estimating *estimating, const struct estimator *estimator,
                                  const struct study *study)
{
    struct job *job = study->task->job;
    struct fit *fits = analysis_new_fits(&study->analysis, job->arena);
    if (!estimator->estimate(&study->analysis, fits, job->arena, job->error) ||
        (estimating->options->information == INFORMATION_MISSING &&
         !use_missing_information(&study->analysis, fits, job->arena, job->error)))
        return NULL;
    analysis_join(&study->analysis, fits, job->arena);
    return fits;
}

static bool analyse(const void *tool, const struct study *study)
{
    const struct estimating *estimating = tool;
    struct arena *arena = study->task->job->arena;
    const struct fit **fits = arena_take(arena, estimating->methods, sizeof(const struct fit *));
    for (size_t m = 0; m < estimating->methods; m++)
        if (!(fits[m] = estimate(estimating, estimators[estimating->method[m]], study)))
            return false;
    if (estimating->options->matrix != NO_MATRIX)
        mle_write_matrix(study, fits[0], estimating->options->matrix);
    else if (estimating->options->trace)
        mle_write_trace(study, fits[0], estimators[estimating->method[0]]);
    else
        for (const struct target *target = study->targets.of;
             target < study->targets.of + study->targets.count; target++)
            for (size_t m = 0; m < estimating->methods; m++) {
                const struct result result = target_estimate(target, fits[m], arena);
                result_write_target(study, 0, target, name_of(estimating->method[m]), &result);
            }
    return true;
}

static bool check_options(const struct estimating *estimating, struct error *error)
{
    const struct mle_options *options = estimating->options;
    const char *instead = options->trace ? "--trace" : options->matrix != NO_MATRIX ? "--matrix" : NULL;
    if (options->trace && options->matrix != NO_MATRIX)
        return bad_usage(error, "--trace and --matrix each replace the results; choose one");
    if (instead && (estimating->methods > 1 || options->analyser.quantities))
        return bad_usage(
            error, "%s shows the parameters under one method; leave out -Q, and give -m one name", instead);
    for (size_t i = 0; i < estimating->methods; i++) {
        const struct estimator *estimator = estimators[estimating->method[i]];
        if (!estimator->trace && options->trace)
            return bad_usage(error,
                             "method %s has a closed form, so there is nothing to trace; use mle or em",
                             estimator->name);
        if (!estimator->trace && options->information == INFORMATION_MISSING)
            return bad_usage(error,
                             "method %s has standard errors of its own; --info missing is for mle and em",
                             estimator->name);
    }
    return true;
}

bool mle_run(struct run *run, const struct mle_options *options)
{
    struct estimating estimating = {.options = options};
    return choose_methods(options->methods ? options->methods : "mle", name_of, &estimating.method,
                          &estimating.methods, &run->arena, &run->error) &&
           check_options(&estimating, &run->error) &&
           analyser_run(run, &(struct analyser){.options = &options->analyser,
                                                .quantities = PARAMETERS_AND_LOGLIK,
                                                .tool = &estimating,
                                                .prepare = prepare,
                                                .analyse = analyse});
}
