/* censor-mle: point estimates. */
#include "cli/fitting_tool.h"
#include "cli/result_rows.h"
#include "fit/estimators/missing_information.h"
#include "law/combined/combined.h"
#include "law/family.h"
#include "matrix_and_trace.h"

struct mle_options {
    struct fit_options analyser;
    const char *methods;
    enum information information;
    enum matrix_kind matrix;
    bool trace, list_families;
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

    const struct estimating *estimating = tool;
    for (size_t i = 0; i < estimating->methods; i++) {
        const struct estimator *estimator = estimators[estimating->method[i]];
        if (!estimator->takes_any_model &&
            !(refuse_regression(&request->specification, estimator->name, "mle", error) &&
              refuse_causes(&request->specification, arena_printf(arena, "method %s", estimator->name),
                            "it is for units with one lifetime each; use mle", error)))
            return false;
        if (estimator->suits && !estimator->suits(estimator->name, request->specification.law, error))
            return false;
    }
    return true;
}

static const struct fit *estimate(const struct estimating *estimating, const struct estimator *estimator,
                                  const struct fitting *fitting)
{
    struct job *job = fitting->task->job;
    if (!estimator->takes_any_model && sample_has_horizon(fitting->analysis.sample)) {
        error_set(
            job->error, EXIT_USAGE,
            "method %s needs every unit on test, and under a horizon only the failures are known; use mle",
            estimator->name);
        return NULL;
    }
    struct fit *fits = fits_new(&fitting->analysis, job->arena);
    if (!estimator->estimate(&fitting->analysis, fits, job->arena, job->error))
        return NULL;
    fits_join(&fitting->analysis, fits, job->arena);
    return estimating->options->information == INFORMATION_OBSERVED ||
                   use_missing_information(&fitting->analysis, fits, job->arena, job->error)
               ? fits
               : NULL;
}

static bool analyse(const void *tool, const struct fitting *fitting)
{
    const struct estimating *estimating = tool;
    struct arena *arena = fitting->task->job->arena;
    const struct fit **fits = arena_take(arena, estimating->methods, sizeof(const struct fit *));
    for (size_t m = 0; m < estimating->methods; m++)
        if (!(fits[m] = estimate(estimating, estimators[estimating->method[m]], fitting)))
            return false;
    if (estimating->options->matrix != NO_MATRIX)
        mle_write_matrix(fitting, fits[0], estimating->options->matrix);
    else if (estimating->options->trace)
        mle_write_trace(fitting, fits[0], estimators[estimating->method[0]]);
    else
        for (const struct target *target = fitting->targets.of;
             target < fitting->targets.of + fitting->targets.count; target++)
            for (size_t m = 0; m < estimating->methods; m++) {
                const struct result result = target_result(target, fits[m], arena);
                result_write_target(fitting, 0, target, name_of(estimating->method[m]), &result);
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

static bool mle_run(struct run *run, const struct mle_options *options)
{
    struct estimating estimating = {.options = options};
    return choose_methods(options->methods ? options->methods : "mle", name_of, &estimating.method,
                          &estimating.methods, &run->arena, &run->error) &&
           check_options(&estimating, &run->error) &&
           fitting_tool_run(
               run, &(struct fitting_tool){.options = &options->analyser,
                                           .quantities = PARAMETERS_AND_LOGLIK,
                                           .tool = &estimating,
                                           .prepare = prepare,
                                           .analyse = analyse,
                                           .splits_causes = options->matrix == NO_MATRIX && !options->trace &&
                                                            options->information == INFORMATION_OBSERVED});
}

static const struct tool tool = {"censor-mle", "[FILE]...",
                                 "Fit a family to each sample: estimates with their standard errors.",
                                 "censor-mle -d weibull -Q shape,scale,quantile:0.1 fans.txt"};

#define AT(member) .offset = offsetof(struct mle_options, member)

static const struct option_spec specs[] = {
    {"method", 'm', "LIST", "mle (default), em, blue, amle", option_joined, AT(methods)},
    {"matrix", 0, "cov|info", "print that matrix instead", option_choice, AT(matrix)},
    {"trace", 0, NULL, "print the iterations instead", option_flag, AT(trace)},
    {"list-families", 0, NULL, "print the families", option_flag, AT(list_families)},
    {0},
};

static void list_family(struct output *output, const char *name, const struct family *family, bool is_shifted)
{
    output_word(output, name);
    for (size_t i = 0; i < MAX_PARAMETERS && family->parameter[i].name; i++)
        buffer_printf(&output->text, "%s%s", i ? "," : "", family->parameter[i].name);
    buffer_puts(&output->text, is_shifted ? ",threshold\tthree-parameter " : "\t");
    output_word(output, family->title);
    output_end_row(output);
}

static bool list_families(struct run *run)
{
    output_head(&run->output, "family\tparameters\tdescription");
    for (const struct family *const *family = families; *family; family++)
        list_family(&run->output, (*family)->name, *family, false);
    for (const char *const *name = shifted_families; *name; name++)
        list_family(&run->output, *name, family_find((struct span){*name, strlen(*name) - 1}), true);
    return true;
}

int main(int argc, char **argv)
{
    struct mle_options options = {.matrix = NO_MATRIX};
    struct fit_options *analyser = &options.analyser;
    const struct option_group groups[] = {MODEL_GROUPS(analyser),
                                          {quantity_specs, analyser, NULL},
                                          {specs, &options, NULL},
                                          {information_specs, &options.information, NULL},
                                          {unused_seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) &&
                      (options.list_families ? list_families(&run) : mle_run(&run, &options));
    return run_finish(&run, good);
}
