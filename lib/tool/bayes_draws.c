/* censor-bayes --draws. */
#include "tool/bayes.h"

#include "bayes/mixing.h"
#include "bayes/sampled.h"

struct drawing {
    const struct study *study;
    struct draws *draws;           /* of each part */
    struct observable *observable; /* of each target */
};

static void write_head(const struct drawing *drawing, bool has_weight)
{
    const struct study *study = drawing->study;
    const struct frame *frame = &study->analysis.sample->frame;
    struct page *page = study->task->job->page;
    page_open_head(page, 0);
    page_word(page, study->task->record->has_rep ? "rep\tchain\tdraw" : "chain\tdraw");
    for (const struct target *target = study->targets.of; target < study->targets.of + study->targets.count;
         target++) {
        const bool names_group = frame->groups > 1 && target->group != ALL_GROUPS;
        if (names_group) {
            buffer_add(&page->text, target->quantity->text);
            buffer_put(&page->text, '.');
        }
        page_span(page, names_group ? frame->group_label[target->group] : target->quantity->text);
    }
    if (has_weight)
        page_word(page, "weight");
    page_close_head(page);
}

static void draws_of(const struct drawing *drawing, size_t target, const struct draws *own[2])
{
    const struct observable *observable = &drawing->observable[target];
    own[0] = &drawing->draws[observable->part[0]];
    own[1] = &drawing->draws[observable->part[1]];
}

static void write_row(const struct drawing *drawing, size_t chain, size_t number, size_t i)
{
    const struct task *task = drawing->study->task;
    struct page *page = task->job->page;
    if (task->record->has_rep)
        page_whole(page, task->record->rep);
    page_whole(page, chain + 1);
    page_whole(page, number + 1);
    for (size_t t = 0; t < drawing->study->targets.count; t++) {
        const struct observable *observable = &drawing->observable[t];
        const struct draws *own[2];
        draws_of(drawing, t, own);
        page_number(page, scale_value(observable->scale, sampled_coordinate(observable, own, i)));
    }
    if (drawing->draws->weight) {
        double weight = 1;
        for (size_t part = 0; part < drawing->study->analysis.parts; part++)
            weight *= drawing->draws[part].weight[i] * (double)drawing->draws->count;
        page_number(page, weight);
    }
    page_end_row(page);
}

/* The stream has no column of flags, so they go to the messages. False if some target has no draws. */
static bool account_for_targets(const struct drawing *drawing, bool are_drawn)
{
    const struct study *study = drawing->study;
    struct tail_work *work = arena_zeroed(study->task->job->arena, study->analysis.parts, sizeof *work);
    bool all_exist = true;
    for (size_t t = 0; t < study->targets.count; t++) {
        const struct target *target = &study->targets.of[t];
        const size_t *part = drawing->observable[t].part;
        struct result result = result_empty(FLAG_OK, NULL);
        const struct draws *own[2];
        draws_of(drawing, t, own);
        if (observable_exists(&drawing->observable[t], &result) && are_drawn)
            result = sampled_observe(&drawing->observable[t], own,
                                     (struct tail_work *[]){&work[part[0]], &work[part[1]]});
        const bool exists = flag_has_estimate(result.flag);
        task_account(study->task, target->group, exists ? target->quantity->text : span_of(""), &result);
        all_exist = all_exist && exists;
    }
    return all_exist;
}

bool bayes_write_draws(const struct study *study, const struct inquiry *inquiry,
                       const struct bayes_method *method)
{
    struct job *job = study->task->job;
    const struct analysis *analysis = &study->analysis;
    if (!method->suits(inquiry, job->error) ||
        !sampling_fits(&inquiry->sampling, analysis->parts * analysis->problem->size, job->error))
        return false;
    const struct drawing drawing = {study, arena_zeroed(job->arena, analysis->parts, sizeof(struct draws)),
                                    arena_take(job->arena, study->targets.count, sizeof(struct observable))};
    for (size_t t = 0; t < study->targets.count; t++)
        drawing.observable[t] = observable_of_target(inquiry, &study->targets.of[t]);
    write_head(&drawing, method != &bayes_mcmc);
    if (!account_for_targets(&drawing, false))
        return true;
    for (size_t part = 0; part < analysis->parts; part++)
        method->draw(inquiry, part, &drawing.draws[part]);
    if (!account_for_targets(&drawing, true))
        return true;
    const size_t count = drawing.draws->count, chains = drawing.draws->chains ? drawing.draws->chains : 1;
    for (size_t chain = 0; chain < chains; chain++)
        for (size_t first = chain_start(count, chains, chain), i = first;
             i < chain_start(count, chains, chain + 1); i++) {
            write_row(&drawing, chain, i - first, i);
            if (!job_drain(job))
                return false;
        }
    return true;
}
