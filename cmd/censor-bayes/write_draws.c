#include "write_draws.h"

#include "bayes/sampling/diagnostics.h"
#include "bayes/sampling/results_from_draws.h"
#include "io/write/draw_names.h"

static void write_head(const struct fitting *fitting, bool has_weight)
{
    const struct frame *frame = &fitting->analysis.sample->frame;
    struct output *output = fitting->task->job->output;
    output_open_head(output, 0);
    draw_write_directives(output, frame);
    output_word(output, fitting->task->record->has_rep ? "rep\tchain\tdraw" : "chain\tdraw");
    for (const struct target *target = fitting->targets.of;
         target < fitting->targets.of + fitting->targets.count; target++) {
        draw_write_name(&output->text, frame, target->quantity->text, target->quantity->cause, target->group);
        if (target->condition != NO_CONDITION) {
            buffer_put(&output->text, '@');
            buffer_add(&output->text, fitting->request->at.label[target->condition]);
        }
        buffer_put(&output->text, '\t');
    }
    if (has_weight)
        output_word(output, "weight");
    output_close_head(output);
}

static void write_row(const struct fitting *fitting, const struct inference *inference, size_t chain,
                      size_t number, size_t i)
{
    const struct task *task = fitting->task;
    struct output *output = task->job->output;
    if (task->record->has_rep)
        output_whole(output, task->record->rep);
    output_whole(output, chain + 1);
    output_whole(output, number + 1);
    for (size_t t = 0; t < fitting->targets.count; t++) {
        const struct observable observable = observable_of_target(inference, &fitting->targets.of[t]);
        output_number(output, range_value(observable.range, sampled_coordinate(&observable, i)));
    }
    if (inference->part->draws.weight) {
        double weight = 1;
        for (size_t part = 0; part < fitting->analysis.parts; part++)
            weight *= inference->part[part].draws.weight[i] * (double)inference->part->draws.count;
        output_number(output, weight);
    }
    output_end_row(output);
}

static struct span subject_of(const struct fitting *fitting, const struct quantity *quantity)
{
    const struct frame *frame = &fitting->analysis.sample->frame;
    return quantity->cause < frame->causes
               ? span_of(arena_printf(fitting->task->job->arena, "cause %.*s: %.*s",
                                      SPAN_SHOWN(frame->cause_label[quantity->cause]),
                                      SPAN_SHOWN(quantity->text)))
               : quantity->text;
}

/* The stream has no column of flags, so they go to the messages. With no `draw`, only the posteriors are
 * judged. False if some target has no draws. */
static bool account_for_targets(const struct fitting *fitting, const struct inference *inference,
                                draw_function *draw)
{
    bool all_exist = true;
    for (size_t t = 0; t < fitting->targets.count; t++) {
        const struct target *target = &fitting->targets.of[t];
        const struct observable observable = observable_of_target(inference, target);
        struct result result = result_empty(FLAG_OK, NULL);
        if (observable_exists(&observable, &result) && draw)
            result = sampled_estimate(&observable, draw);
        observable_doubt(&observable, &result);
        const bool exists = flag_has_estimate(result.flag);
        task_account(fitting->task, target->group,
                     exists ? subject_of(fitting, target->quantity) : span_of(""), &result);
        all_exist = all_exist && exists;
    }
    return all_exist;
}

bool bayes_write_draws(const struct fitting *fitting, const struct inference *inference,
                       const struct bayes_method *method)
{
    struct job *job = fitting->task->job;
    const size_t parts = fitting->analysis.parts;
    if (!bayes_suits(method, inference, 1, job->error) || !bayes_suits(method, inference, parts, job->error))
        return false;
    write_head(fitting, method != &bayes_mcmc);
    if (!account_for_targets(fitting, inference, NULL))
        return true;
    for (struct bayes_part *part = inference->part; part < inference->part + parts; part++)
        part->draws = method->draw(inference, part);
    if (!account_for_targets(fitting, inference, method->draw))
        return true;
    const struct draws *draws = &inference->part->draws;
    const size_t count = draws->count, chains = draws->chains ? draws->chains : 1;
    for (size_t chain = 0; chain < chains; chain++)
        for (size_t first = chain_start(count, chains, chain), i = first;
             i < chain_start(count, chains, chain + 1); i++) {
            write_row(fitting, inference, chain, i - first, i);
            if (!job_drain(job))
                return false;
        }
    return true;
}
