/* censor-gof: how well each of several families fits. */
#include "cli/family_list.h"
#include "gof/gof.h"
#include "model/causes/causes.h"

#define RESAMPLES_UNSAID UINT64_MAX

struct gof_options {
    struct fit_options analyser;
    struct texts families;
    uint64_t resamples;
};

/* One less than a round number, so that p is a round fraction. */
enum { USUAL_RESAMPLES = 999 };

struct comparison {
    const struct gof_options *options;
    struct family_list families;
};

/* A negative time is taken for a slip, unless the user named a family that can give one. */
static bool admit(void *context, struct record *record, const void **attached, struct error *error)
{
    struct comparison *comparison = context;
    const struct family_requests *list = *attached =
        family_list_requests(&comparison->families, &record->sample.frame, error);
    if (!list)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!record_is_in_support(record, list->of[i]->specification.law, error))
            return false;
    for (size_t i = 0; !comparison->families.is_default && i < list->count; i++)
        if (!law_of_positive_times(list->of[i]->specification.law))
            return true;
    const struct law *first = list->of[0]->specification.law, *positive = law_of_positive_times(first);
    return record_is_positive(record, (positive ? positive : first)->name, error);
}

static void write_row(const struct task *task, const struct goodness *goodness)
{
    struct output *output = task->job->output;
    if (output_open_head(output, task_key_shape(task))) {
        task_write_key_names(task);
        output_word(output, "dist\tk\tloglik\taic\taicc\tbic\tks\tp\tflag");
        output_close_head(output);
    }
    task_write_keys(task, goodness->group);
    output_label(output, span_of(goodness->law->name));
    const double figure[] = {goodness->k,   goodness->loglik, goodness->aic, goodness->aicc,
                             goodness->bic, goodness->ks,     goodness->p};
    for (size_t i = 0; i < COUNT_OF(figure); i++)
        output_number(output, figure[i]);
    output_word(output, flag_name[goodness->flag]);
    output_end_row(output);
}

/* A family with no fit sets the exit status only if its group's best has none either. */
static void account(const struct task *task, const struct goodness *goodness, const struct goodness *best)
{
    struct job *job = task->job;
    struct result result = result_empty(goodness->flag, goodness->reason);
    result.estimate = best->loglik;
    if (!job->lone || 20 * goodness->failed <= goodness->resamples) /* else the count below says it */
        task_account(task, goodness->group, span_of(goodness->law->name), &result);
    if (goodness->gap)
        notes_add(job->notes, NOTE, "%s", goodness->gap);
    if (goodness->resamples > 0)
        notes_count(job->notes, (double)goodness->failed, (double)goodness->resamples,
                    arena_printf(job->arena,
                                 "resamples have no estimate for %.60s, and p is among the others",
                                 goodness->law->name));
}

static void warn_of_best(struct job *job, const struct goodness *best)
{
    if (best->below_zero > 1e-6)
        notes_add(job->notes, NOTE,
                  "the best family, %.60s, gives %.2g%% of lifetimes a negative time, so its early quantiles "
                  "mean little",
                  best->law->name, 100 * best->below_zero);
    if (best->flag == FLAG_BOUNDARY)
        notes_add(
            job->notes, NOTE,
            "the best family, %.60s, has an estimate on the boundary of its range, so its AIC is only a "
            "rough guide",
            best->law->name);
}

static bool work(const void *context, const struct task *task)
{
    const struct comparison *comparison = context;
    const struct family_requests *list = task->attached;
    struct job *job = task->job;
    const bool is_frugal = comparison->options->resamples == RESAMPLES_UNSAID;
    const struct specification *family = specifications_of(list->of, list->count, job->lone, job->arena);
    const struct gof_sample gof = {
        task->sample,
        ks_needs_residuals(task->sample, family) ? NULL : empirical_of_sample(task->sample, job->arena),
        is_frugal ? USUAL_RESAMPLES : comparison->options->resamples,
        is_frugal,
        task->key,
        &job->threads};
    for (size_t g = 0; job->lone && gof.empirical && g < task->sample->frame.groups; g++) {
        const char *doubt = empirical_doubt(&gof.empirical[g], job->arena);
        if (doubt)
            notes_add(job->notes, NOTE, "ks says little: %s", doubt);
    }
    if (list->left_out)
        notes_add(job->notes, NOTE, "left out, as these %s do not suit them: %s; name one with -d to see why",
                  !family->cause       ? "terms"
                  : family->regression ? "terms and causes"
                                       : "causes",
                  list->left_out);
    struct ranking ranking;
    if (!compare_families(&gof, family, list->count, &ranking, job->arena, job->error))
        return false;
    for (const struct goodness *goodness = ranking.of, *best = goodness;
         goodness < ranking.of + ranking.count; goodness++) {
        best = goodness->group == best->group ? best : goodness;
        write_row(task, goodness);
        account(task, goodness, best);
        if (goodness == best && job->lone)
            warn_of_best(job, best);
    }
    return true;
}

static bool gof_run(struct run *run, const struct gof_options *options)
{
    const struct fit_options *analyser = &options->analyser;
    if (options->families.count == 0 && (analyser->fix || analyser->common || analyser->start))
        return bad_usage(
            &run->error,
            "--fix, --common and --start name parameters, so say with -d which families have them");
    struct comparison comparison = {.options = options};
    const bool good =
        family_list_read(&comparison.families, &options->families, analyser, run) &&
        (options->families.count > 0 || family_list_of_lifetimes(&comparison.families, analyser, run)) &&
        sample_pipeline_run(run,
                            &(struct sample_pipeline){NULL, &analyser->reading, &analyser->scheme,
                                                      analyser->seed, RANDOM_GOF, &comparison, admit, work});
    family_list_free(&comparison.families);
    return good;
}

static const struct tool tool = {"censor-gof", "[FILE]...",
                                 "Rank families by how well they fit, and test each fit.",
                                 "censor-gof -d weibull,lognormal,gamma repairs.txt"};

#define AT(member) .offset = offsetof(struct gof_options, member)

static const struct option_spec specs[] = {
    {"dist", 'd', "LIST", "names, formulas, all or CAUSE=NAME; may repeat\n(17 families for positive times)",
     option_texts, AT(families)},
    {"resamples", 'B', "N", "for p; 0 for none (999, up to 20000 units)", option_whole, AT(resamples), 0,
     MAX_RESAMPLES},
    {0},
};

int main(int argc, char **argv)
{
    struct gof_options options = {.analyser.seed = DEFAULT_SEED, .resamples = RESAMPLES_UNSAID};
    struct fit_options *analyser = &options.analyser;
    const struct option_group groups[] = {{specs, &options, NULL},
                                          SCHEME_GROUPS(&analyser->scheme),
                                          {range_specs, &analyser->family, NULL},
                                          {model_specs, analyser, NULL},
                                          {covariate_specs, &analyser->reading, NULL},
                                          {seed_specs, &analyser->seed, NULL},
                                          READING_GROUP(&analyser->reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_RESULTS, groups, argc, argv) && gof_run(&run, &options);
    return run_finish(&run, good);
}
