#include "cli/result_rows.h"

static void write_head(const struct task *task, unsigned columns)
{
    struct output *output = task->job->output;
    task_write_key_names(task);
    buffer_printf(&output->text, "%s%s%squantity\tmethod\testimate\tse\t%s%sflag\t%s",
                  columns & WITH_CAUSE ? "cause\t" : "", columns & WITH_CONDITION ? "at\t" : "",
                  columns & WITH_SYSTEM ? "system\t" : "", columns & WITH_INTERVAL ? "lower\tupper\t" : "",
                  columns & WITH_SAMPLING ? "ess\trhat\t" : "", columns & WITH_TRUTH ? "truth\t" : "");
    output_close_head(output);
}

void result_write(const struct task *task, unsigned columns, const struct result_row *row,
                  const struct result *result)
{
    struct output *output = task->job->output;
    columns |= task->sample->frame.causes ? WITH_CAUSE : 0u;
    if (output_open_head(output, task_key_shape(task) + KEY_SHAPES * columns))
        write_head(task, columns);
    task_write_keys(task, row->group);
    if (columns & WITH_CAUSE)
        output_span(output, row->cause.text ? row->cause : span_of("all"));
    if (columns & WITH_CONDITION)
        output_span(output, row->condition);
    if (columns & WITH_SYSTEM)
        output_label(output, row->system);
    output_span(output, row->quantity);
    output_word(output, row->method);
    output_number(output, result->estimate);
    output_number(output, result->se);
    if (columns & WITH_INTERVAL) {
        output_number(output, result->lower);
        output_number(output, result->upper);
    }
    if (columns & WITH_SAMPLING) {
        output_number(output, result->ess);
        output_number(output, result->rhat);
    }
    output_word(output, flag_name[result->flag]);
    if (columns & WITH_TRUTH)
        output_number(output, row->truth);
    output_end_row(output);
    struct span subject = flag_has_estimate(result->flag) ? row->quantity : span_of("");
    if (row->cause.text && task->job->lone)
        subject = span_of(arena_printf(task->job->arena, "cause %.*s%s%.*s", SPAN_SHOWN(row->cause),
                                       subject.length ? ": " : "", SPAN_SHOWN(subject)));
    task_account(task, row->group, subject, result);
}

void result_write_target(const struct fitting *fitting, unsigned columns, const struct target *target,
                         const char *method, const struct result *result)
{
    const struct wanted_conditions *at = &fitting->request->at;
    const struct frame *frame = &fitting->task->sample->frame;
    const size_t cause = fitting->cause == ALL_CAUSES ? target->quantity->cause : fitting->cause;
    const struct result_row row = {
        .group = target->group,
        .quantity = target->quantity->text,
        .method = method,
        .cause = cause < frame->causes ? frame->cause_label[cause] : (struct span){0},
        .truth = fitting->truth ? truth_of(fitting->truth, target) : NAN,
        .condition = target->condition < at->count ? at->label[target->condition] : span_of("all")};
    result_write(fitting->task,
                 columns | (fitting->truth ? WITH_TRUTH : 0u) | (at->count ? WITH_CONDITION : 0u), &row,
                 result);
}
