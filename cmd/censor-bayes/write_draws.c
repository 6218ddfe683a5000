#include "write_draws.h"

#include "bayes/sampling/chain_diagnostics.h"
#include "bayes/sampling/results_from_draws.h"

struct drawing {
    const struct fitting *fitting;
    struct draws *draws;           /* of each part */
    struct observable *observable; /* of each target */
};

static void write_head(const struct drawing *drawing, bool has_weight)
{
    const struct fitting *fitting = drawing->fitting;
    const struct frame *frame = &fitting->analysis.sample->frame;
    struct output *output = fitting->task->job->output;
    output_open_head(output, 0);
    output_word(output, fitting->task->record->has_rep ? "rep\tchain\tdraw" : "chain\tdraw");
    for (const struct target *target = fitting->targets.of;
         target < fitting->targets.of + fitting->targets.count; target++) {
        const bool names_group = frame->groups > 1 && target->group != ALL_GROUPS;
        if (names_group) {
            buffer_add(&output->text, target->quantity->text);
            buffer_put(&output->text, '.');
        }
        output_span(output, names_group ? frame->group_label[target->group] : target->quantity->text);
    }
    if (has_weight)
        output_word(output, "weight");
    output_close_head(output);
}

static void draws_of(const struct drawing *drawing, size_t target, const struct draws *own[2])
{
    const struct observable *observable = &drawing->observable[target];
    own[0] = &drawing->draws[observable->part[0]];
    own[1] = &drawing->draws[observable->part[1]];
}

static void write_row(const struct drawing *drawing, size_t chain, size_t number, size_t i)
{
    const struct task *task = drawing->fitting->task;
    struct output *output = task->job->output;
    if (task->record->has_rep)
        output_whole(output, task->record->rep);
    output_whole(output, chain + 1);
    output_whole(output, number + 1);
    for (size_t t = 0; t < drawing->fitting->targets.count; t++) {
        const struct observable *observable = &drawing->observable[t];
        const struct draws *own[2];
        draws_of(drawing, t, own);
        output_number(output, range_value(observable->range, sampled_coordinate(observable, own, i)));
    }
    if (drawing->draws->weight) {
        double weight = 1;
        for (size_t part = 0; part < drawing->fitting->analysis.parts; part++)
            weight *= drawing->draws[part].weight[i] * (double)drawing->draws->count;
        output_number(output, weight);
    }
    output_end_row(output);
}

/* The stream has no column of flags, so they go to the messages. False if some target has no draws. */
static bool account_for_targets(const struct drawing *drawing, bool are_drawn)
{
    const struct fitting *fitting = drawing->fitting;
    struct tail_work *work = arena_zeroed(fitting->task->job->arena, fitting->analysis.parts, sizeof *work);
    bool all_exist = true;
    for (size_t t = 0; t < fitting->targets.count; t++) {
        const struct target *target = &fitting->targets.of[t];
        const size_t *part = drawing->observable[t].part;
        struct result result = result_empty(FLAG_OK, NULL);
        const struct draws *own[2];
        draws_of(drawing, t, own);
        if (observable_exists(&drawing->observable[t], &result) && are_drawn)
            result = sampled_observe(&drawing->observable[t], own,
                                     (struct tail_work *[]){&work[part[0]], &work[part[1]]});
        const bool exists = flag_has_estimate(result.flag);
        task_account(fitting->task, target->group, exists ? target->quantity->text : span_of(""), &result);
        all_exist = all_exist && exists;
    }
    return all_exist;
}

bool bayes_write_draws(const struct fitting *fitting, const struct inquiry *inquiry,
                       const struct bayes_method *method)
{
    struct job *job = fitting->task->job;
    const struct analysis *analysis = &fitting->analysis;
    if (!method->suits(inquiry, job->error) ||
        !sampling_fits(&inquiry->sampling, analysis->parts * analysis->model->size, job->error))
        return false;
    const struct drawing drawing = {
        fitting, arena_zeroed(job->arena, analysis->parts, sizeof(struct draws)),
        arena_take(job->arena, fitting->targets.count, sizeof(struct observable))};
    for (size_t t = 0; t < fitting->targets.count; t++)
        drawing.observable[t] = observable_of_target(inquiry, &fitting->targets.of[t]);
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
