#include "cli/sample_pipeline.h"

#include "plan/apply.h"
#include "plan/cells.h"

static bool read_mark(const struct option_use *use, struct error *error)
{
    enum decimal_mark *mark = use->field;
    if (!option_choice(use, error))
        return false;
    *mark = *mark ? MARK_COMMA : MARK_POINT;
    return true;
}

#define AT(member) .offset = offsetof(struct reading_options, member)

const struct option_spec reading_specs[] = {
    {"time", 0, "COL", "the times, or the lower ends", option_text, AT(column[ROLE_TIME])},
    {"upper", 0, "COL", "the upper ends of intervals", option_text, AT(column[ROLE_UPPER])},
    {"status", 0, "COL", "failed or not; none if all failed", option_text, AT(column[ROLE_STATUS])},
    {"failed", 0, "CODE", "the status that means a failure", option_joined, AT(failed)},
    {"count", 0, "COL", "the units on each row", option_text, AT(column[ROLE_COUNT])},
    {"group", 0, "COL", "the population", option_text, AT(column[ROLE_GROUP])},
    {"entry", 0, "COL", "the age on coming under watch", option_text, AT(column[ROLE_ENTRY])},
    {"horizon", 0, "COL", "the age by which it had to fail to be listed", option_text,
     AT(column[ROLE_HORIZON])},
    {"cause", 0, "COL", "the cause of failure", option_text, AT(column[ROLE_CAUSE])},
    {"decimal", 0, "point|comma", "the decimal mark, where it is in doubt", read_mark, AT(mark)},
    {"list", 0, NULL, "every number is a lifetime", option_flag, AT(list)},
    {"skip-missing", 0, NULL, "drop and count rows with no time or covariate", option_flag, AT(skip_missing)},
    {0},
};

const struct option_spec seed_specs[] = {
    {"seed", 0, "N", "of the random streams (1)", option_whole, .high = 0x1p64},
    {0},
};

const struct option_spec unused_seed_specs[] = {
    {"seed", 0, "N", "has no effect: this tool draws nothing", option_whole, .high = 0x1p64},
    {0},
};

struct source {
    const struct sample_pipeline *pipeline;
    struct sample_reader reader;
    struct plan *plan;
    uint64_t key;
    bool is_simulated;
};

struct item {
    struct record record;
    const void *attached;
};

static enum reading take(void *context, void *slot, struct error *error)
{
    struct source *source = context;
    struct item *item = slot;
    const struct sample_pipeline *pipeline = source->pipeline;
    const enum reading reading = sample_read(&source->reader, &item->record, error);
    if (reading != READ_ONE)
        return reading;
    source->is_simulated = item->record.model && item->record.seed;
    return !pipeline->admit || pipeline->admit(pipeline->context, &item->record, &item->attached, error)
               ? READ_ONE
               : READ_FAILED;
}

bool sample_adopt_plan(struct sample *sample, const struct plan *plan, bool each, struct arena *arena,
                       struct error *error)
{
    const struct plan *named = sample->frame.plan;
    if (named && named != &plan_of_complete_sample)
        return (named->text && strcmp(named->text, plan->text) == 0) ||
               bad_usage(error, "the stream names its own plan, %.100s; leave out -s",
                         named->text ? named->text : named->kind->name);
    sample->frame.plan = plan;
    return (!each || sample_make_cells_systems(sample, arena, error)) && plan_agrees(sample, arena, error);
}

static bool work(const void *context, void *slot, struct job *job)
{
    const struct source *source = context;
    struct item *item = slot;
    struct record *record = &item->record;
    if (record->has_rep)
        job->flags->replicates++;
    else
        job_is_lone(job);
    const struct task task = {job, record, &record->sample, item->attached,
                              random_key(source->key, record->rep)};
    if ((!source->plan || sample_adopt_plan(&record->sample, source->plan, source->pipeline->scheme->each,
                                            job->arena, job->error)) &&
        source->pipeline->work(source->pipeline->context, &task))
        return true;
    const bool is_about_sample = job->error->status == EXIT_DATA ? !job->alone || !job->alone->writer.failed
                                                                 : record->has_rep && !job->alone;
    return is_about_sample ? error_at(job->error, record->position) : false;
}

static void release(void *slot)
{
    record_free(&((struct item *)slot)->record);
}

static double fraction(const void *context)
{
    const struct source *source = context;
    const double known = input_fraction(source->reader.input);
    return isnan(known) && source->is_simulated ? -1 : known;
}

void pass_on_reading_notes(struct run *run, const struct sample_reader *reader)
{
    struct notes first = {0};
    sample_reader_notes(reader, &first);
    notes_merge(&first, &run->notes, NOTE);
    notes_free(&run->notes);
    run->notes = first;
}

bool sample_pipeline_run(struct run *run, const struct sample_pipeline *pipeline)
{
    struct source source = {pipeline, .key = random_key(pipeline->seed, pipeline->purpose)};
    if (pipeline->scheme && !scheme_options_plan(pipeline->scheme, &source.plan, run))
        return false;
    struct input own;
    input_init(&own, run->operand, run->operands);
    sample_reader_init(&source.reader, pipeline->input ? pipeline->input : &own, pipeline->reading);
    const bool good =
        pipeline_run(run, &(struct pipeline){&source, sizeof(struct item), take, work, release, fraction});
    if (good)
        pass_on_reading_notes(run, &source.reader);
    sample_reader_free(&source.reader);
    input_free(&own);
    plan_free(source.plan);
    return good;
}

void task_write_key_names(const struct task *task)
{
    if (task->record->has_rep)
        output_word(task->job->output, "rep");
    if (task->record->sample.frame.group_label)
        output_word(task->job->output, "group");
}

void task_write_keys(const struct task *task, size_t group)
{
    const struct frame *frame = &task->record->sample.frame;
    if (task->record->has_rep)
        output_whole(task->job->output, task->record->rep);
    if (frame->group_label)
        output_span(task->job->output, group < frame->groups ? frame->group_label[group] : span_of("all"));
}

static void tell_reason(const struct task *task, size_t group, struct span subject,
                        const struct result *result)
{
    const struct frame *frame = &task->record->sample.frame;
    const bool lacks = isnan(result->estimate);
    struct buffer text = {0};
    buffer_printf(&text, "%s: ", task->record->position.file);
    if (frame->group_label && group < frame->groups)
        buffer_printf(&text, "group %.*s: ", SPAN_SHOWN(frame->group_label[group]));
    if (subject.length > 0)
        buffer_printf(&text, "%.*s: ", SPAN_SHOWN(subject));
    if (result->flag != FLAG_OK)
        buffer_printf(&text, "%s%s", flag_name[result->flag], result->reason ? ": " : "");
    buffer_puts(&text, result->reason ? result->reason : "");
    notes_add(task->job->notes, lacks ? WARNING : NOTE, "%s", buffer_text(&text));
    task->job->flags->lacks_estimate = task->job->flags->lacks_estimate || lacks;
    buffer_free(&text);
}

void task_account(const struct task *task, size_t group, struct span subject, const struct result *result)
{
    struct job *job = task->job;
    const bool is_plain = result->flag == FLAG_OK || result->flag == FLAG_BOUNDARY;
    if (is_plain && !result->reason)
        return;
    if (job->lone) {
        tell_reason(task, group, subject, result);
    } else if (!is_plain && !(job->flags_counted & 1u << result->flag)) {
        job->flags_counted |= 1u << result->flag;
        flag_counts_add(job->flags, result->flag, task->record->rep, result->reason);
    }
}

bool job_write_sample(struct job *job, const struct sample_text *text)
{
    enum { ROWS_AT_ONCE = 1 << 15 };
    const size_t rows = text->sample->rows;
    const unsigned columns = sample_write_head(job->output, text, job->arena);
    for (size_t begin = 0; begin < rows; begin += ROWS_AT_ONCE) {
        if (!job_drain(job))
            return false;
        sample_write_rows(job->output, text, columns, begin,
                          rows - begin < ROWS_AT_ONCE ? rows : begin + ROWS_AT_ONCE);
    }
    return true;
}
