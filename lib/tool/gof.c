#include "tool/gof.h"

#include "gof/verdict.h"
#include "tool/family_list.h"

/* One less than a round number, so that p is a round fraction. */
enum { USUAL_RESAMPLES = 999 };

struct comparison {
    const struct gof_options *options;
    struct family_list families;
};

/* A negative time is taken for a slip, unless the user named a family that can give one. */
static bool admit(void *context, const struct record *record, const void **attached, struct error *error)
{
    const struct comparison *comparison = context;
    *attached = NULL;
    for (size_t i = 0; comparison->options->families.count > 0 && i < comparison->families.count; i++)
        if (comparison->families.law[i]->whole_line)
            return true;
    return record_is_positive(record, comparison->families.law[0]->name, error);
}

static void write_row(const struct task *task, const struct verdict *verdict)
{
    struct page *page = task->job->page;
    if (page_open_head(page, task_key_shape(task))) {
        task_write_key_names(task);
        page_word(page, "dist\tk\tloglik\taic\taicc\tbic\tks\tp\tflag");
        page_close_head(page);
    }
    task_write_keys(task, verdict->group);
    page_label(page, span_of(verdict->law->name));
    const double figure[] = {verdict->k,   verdict->loglik, verdict->aic, verdict->aicc,
                             verdict->bic, verdict->ks,     verdict->p};
    for (size_t i = 0; i < COUNT_OF(figure); i++)
        page_number(page, figure[i]);
    page_word(page, flag_name[verdict->flag]);
    page_end_row(page);
}

/* A family with no fit sets the exit status only if its group's best has none either. */
static void account(const struct task *task, const struct verdict *verdict, const struct verdict *best)
{
    struct job *job = task->job;
    struct result result = result_empty(verdict->flag, verdict->reason);
    result.estimate = best->loglik;
    if (!job->lone || verdict->flag != FLAG_UNSTABLE) /* else the count below says it */
        task_account(task, verdict->group, span_of(verdict->law->name), &result);
    if (verdict->gap)
        job_note(job, "%s", verdict->gap);
    if (verdict->resamples > 0)
        job_count(job, (double)verdict->failed, (double)verdict->resamples,
                  arena_printf(job->arena, "resamples have no estimate for %.60s, and p is among the others",
                               verdict->law->name));
}

static void warn_of_best(struct job *job, const struct verdict *best)
{
    if (best->below_zero > 1e-6)
        job_note(job,
                 "the best family, %.60s, gives %.2g%% of lifetimes a negative time, so its early quantiles "
                 "mean little",
                 best->law->name, 100 * best->below_zero);
    if (best->flag == FLAG_BOUNDARY)
        job_note(job,
                 "the best family, %.60s, has an estimate on the boundary of its range, so its AIC is only a "
                 "rough guide",
                 best->law->name);
}

static bool work(const void *context, const struct task *task)
{
    const struct comparison *comparison = context;
    const struct family_list *list = &comparison->families;
    struct job *job = task->job;
    const bool is_frugal = comparison->options->resamples == RESAMPLES_UNSAID;
    const struct trial trial = {task->sample,
                                empirical_of_sample(task->sample, job->arena),
                                is_frugal ? USUAL_RESAMPLES : comparison->options->resamples,
                                is_frugal,
                                task->key,
                                &job->crew};
    for (size_t g = 0; job->lone && g < task->sample->frame.groups; g++) {
        const char *doubt = empirical_doubt(&trial.empirical[g], job->arena);
        if (doubt)
            job_note(job, "ks says little: %s", doubt);
    }
    struct verdicts verdicts;
    if (!verdicts_reach(&trial, job->lone ? family_list_thorough(list, job->arena) : list->of, list->count,
                        &verdicts, job->arena, job->error))
        return false;
    for (const struct verdict *verdict = verdicts.of, *best = verdict; verdict < verdicts.of + verdicts.count;
         verdict++) {
        best = verdict->group == best->group ? best : verdict;
        write_row(task, verdict);
        account(task, verdict, best);
        if (verdict == best && job->lone)
            warn_of_best(job, best);
    }
    return true;
}

bool gof_run(struct run *run, const struct gof_options *options)
{
    const struct analyser_options *analyser = &options->analyser;
    if (options->families.count == 0 && (analyser->fix || analyser->common || analyser->start))
        return bad_usage(
            &run->error,
            "--fix, --common and --start name parameters, so say with -d which families have them");
    struct comparison comparison = {.options = options};
    const bool good =
        family_list_read(&comparison.families, &options->families, analyser, run) &&
        (options->families.count > 0 || family_list_of_lifetimes(&comparison.families, analyser, run)) &&
        samples_run(run, &(struct sample_flow){NULL, &analyser->reading, analyser->scheme, analyser->seed,
                                               RANDOM_GOF, &comparison, admit, work});
    family_list_free(&comparison.families);
    return good;
}
