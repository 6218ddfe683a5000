#include "tool/apply.h"

#include "cli/sample_output.h"
#include "plan/apply.h"

struct applying {
    struct application application; /* its plan may be NULL */
    const char *seed;               /* if the plan draws */
};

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
        !application.plan || plan_apply(&application, &record->sample, &censored, job->arena, job->error);
    if (good) {
        sample_sort(sample, 0, job->arena);
        good = job_write_sample(job, &(struct sample_text){sample, record->has_rep, record->rep,
                                                           record->model ? record->model->text : NULL,
                                                           applying->seed ? applying->seed : record->seed,
                                                           .names_plan = application.plan != NULL});
    }
    sample_free(&censored);
    return good;
}

bool apply_run(struct run *run, struct apply_options *options)
{
    struct plan *plan = options->scheme ? plan_new(span_of(options->scheme), &run->error) : NULL;
    if (options->scheme && !plan)
        return false;
    struct applying applying = {{plan, options->units, 0}, NULL};
    if (!plan)
        options->reading.sizes = options->units;
    if (plan && (plan_is(plan, PLAN_WITHDRAWS) || plan_is(plan, PLAN_NO_END)) && options->units.count == 0) {
        seed_settle(&options->seed, run);
        applying.seed = options->seed.text;
    }
    if (!run->digits_given)
        run->page.digits = DIGITS_EXACT;
    const bool good = samples_run(run, &(struct sample_flow){.reading = &options->reading,
                                                             .seed = options->seed.value,
                                                             .purpose = RANDOM_APPLY,
                                                             .context = &applying,
                                                             .work = work});
    plan_free(plan);
    return good;
}
