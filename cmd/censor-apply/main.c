/* censor-apply: a plan run on real lifetimes, and users' files as sample streams. */
#include "cli/sample_pipeline.h"
#include "cli/seed_option.h"
#include "plan/apply.h"
#include "plan/cells.h"

struct apply_options {
    struct scheme_options scheme;
    struct number_list units;
    struct seed seed;
    struct reading_options reading;
};

struct applying {
    struct application application; /* its plan may be NULL */
    const char *seed;               /* if the plan draws */
    bool each;
};

/* A model's coefficients mean nothing under other terms or steps. */
static const char *model_text(const struct record *record)
{
    const struct covariates *own = record->sample.frame.covariates, *streams = record->stream_covariates;
    const bool has_same_terms = streams && own->terms &&
                                strcmp(own->terms->text, streams->terms->text) == 0 &&
                                own->steps == streams->steps;
    const struct true_model *model = record->model;
    return model && ((model->causes ? model->cause : model)->of || has_same_terms) ? model->text : NULL;
}

static bool work(const void *context, const struct task *task)
{
    const struct applying *applying = context;
    const struct record *record = task->record;
    struct job *job = task->job;
    struct application application = applying->application;
    application.key = task->key;
    struct sample censored = {0};
    struct sample *sample = application.plan ? &censored : task->sample;
    bool good =
        sample_can_be_written(task->sample, job->error) &&
        (!applying->each || sample_make_cells_systems(task->sample, job->arena, job->error)) &&
        (!application.plan || plan_apply(&application, &record->sample, &censored, job->arena, job->error));
    if (good) {
        sample_sort(sample, 0, job->arena);
        good = job_write_sample(job, &(struct sample_text){sample, record->has_rep, record->rep,
                                                           model_text(record),
                                                           applying->seed ? applying->seed : record->seed,
                                                           .names_plan = application.plan != NULL});
    }
    sample_free(&censored);
    return good;
}

static bool apply_run(struct run *run, struct apply_options *options)
{
    struct plan *plan = NULL;
    if (!scheme_options_plan(&options->scheme, &plan, run))
        return false;
    struct applying applying = {{plan, options->units, 0}, NULL, options->scheme.each};
    if (!plan)
        options->reading.sizes = options->units;
    if (plan && (plan_is(plan, PLAN_WITHDRAWS) || plan_is(plan, PLAN_NO_END)) && options->units.count == 0) {
        seed_settle(&options->seed, run);
        applying.seed = options->seed.text;
    }
    if (!run->digits_given)
        run->output.digits = DIGITS_EXACT;
    const bool good = sample_pipeline_run(run, &(struct sample_pipeline){.reading = &options->reading,
                                                                         .seed = options->seed.value,
                                                                         .purpose = RANDOM_APPLY,
                                                                         .context = &applying,
                                                                         .work = work});
    plan_free(plan);
    return good;
}

static const struct tool tool = {
    "censor-apply", "[FILE]...",
    "Run a plan on lifetimes, or fill in the units that a list of failures leaves out.\n"
    "With no option, rewrite a file as a sample stream.",
    "censor-apply -s type2:r=18 bearings.txt | censor-mle -d weibull"};

#define AT(member) .offset = offsetof(struct apply_options, member)

static const struct option_spec specs[] = {
    {"scheme", 's', "PLAN", "the plan (see censor-sim --list-schemes)", option_texts, AT(scheme.plans)},
    {"units", 'n', "N[,N...]", "units on test, if the input has only seen failures", option_count_list,
     AT(units), 1, MAX_COUNT},
    {"load", 0, "LIST", "a system's load while it waits for each failure", option_positive_list,
     AT(reading.load)},
    {"keep", 0, "COLUMNS", "carry these columns into the stream", option_joined, AT(reading.keep)},
    {0},
};

int main(int argc, char **argv)
{
    struct apply_options options = {0};
    const struct option_group groups[] = {{specs, &options, NULL},
                                          {each_specs, &options.scheme, NULL},
                                          {covariate_specs, &options.reading, NULL},
                                          {fresh_seed_specs, &options.seed, NULL},
                                          READING_GROUP(&options.reading),
                                          {0}};
    struct run run;
    const bool good = run_start(&run, &tool, OUTPUT_SAMPLES, groups, argc, argv) && apply_run(&run, &options);
    return run_finish(&run, good);
}
