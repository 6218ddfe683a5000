#include "io/write/sample_writer.h"

#include "plan/plan.h"

enum stream_column {
    HAS_GROUP = 1,
    HAS_SYSTEM = 2,
    HAS_UPPER = 4,
    HAS_ENTRY = 8,
    HAS_TIME = 16,
    MIXED_LOADS = 32,
    HAS_COVARIATES = 64,
    HAS_HORIZON = 128,
    HAS_CAUSE = 256
};

/* Replicates keep their columns, even one that happens to have no interval. */
static bool may_give_intervals(const struct plan *plan)
{
    for (size_t i = 0; i < plan->parts; i++)
        if (may_give_intervals(plan->part[i]))
            return true;
    const struct number_list *list = &plan->list;
    return plan_is(plan, PLAN_INSPECTS)
               ? list->count > 1
               : plan->kind == &plan_multiply &&
                     list->item[list->count - 1] - list->item[0] >= (double)list->count;
}

static unsigned columns_of(const struct sample_text *text)
{
    const struct sample *sample = text->sample;
    const struct frame *frame = &sample->frame;
    const bool upper = (text->has_rep && frame->plan && may_give_intervals(frame->plan)) ||
                       (sample->detailed && sample_has_status(sample, STATUS_INTERVAL));
    return HAS_TIME | (frame->group_label ? HAS_GROUP : 0u) |
           (frame->systems && frame->system->label.length ? HAS_SYSTEM : 0u) | (upper ? HAS_UPPER : 0u) |
           (sample_has_entry(sample) ? HAS_ENTRY : 0u) | (sample_has_horizon(sample) ? HAS_HORIZON : 0u) |
           (frame->causes ? HAS_CAUSE : 0u) |
           (frame->covariates && frame->covariates->conditions.columns ? HAS_COVARIATES : 0u);
}

static void write_list(struct output *output, const char *name, const double *item, size_t count)
{
    buffer_printf(&output->text, "#: %s ", name);
    for (size_t i = 0; i < count; i++) {
        char *out = buffer_room(&output->text, NUMBER_ROOM);
        const bool whole = item[i] == floor(item[i]) && item[i] < 0x1p63;
        output_end_cell(output, whole ? number_write_whole(out, (uint64_t)item[i])
                                      : number_write(out, item[i], DIGITS_EXACT));
        output->text.bytes[output->text.length - 1] = ',';
    }
    output_end_row(output);
}

static bool same_load(const struct system *a, const struct system *b)
{
    return a->load == b->load || (a->load && b->load && number_list_equal(a->load, b->load));
}

static bool loads_differ(const struct frame *frame)
{
    for (size_t s = 1; s < frame->systems; s++)
        if (!same_load(&frame->system[s], frame->system))
            return true;
    return false;
}

static void write_directive(struct output *output, const char *name, const char *value)
{
    if (value)
        buffer_printf(&output->text, "#: %s %s\n", name, value);
}

bool sample_can_be_written(const struct sample *sample, struct error *error)
{
    const struct frame *frame = &sample->frame;
    for (size_t i = 0; frame->covariates && i < frame->covariates->conditions.columns; i++) {
        const struct span name = frame->covariates->conditions.column[i].name;
        if (span_among(name, "rep system time status count upper entry") ||
            (frame->group_label && span_is_any_case(name, "group")) ||
            (frame->causes && span_is_any_case(name, "cause")) ||
            (span_is_any_case(name, "horizon") && sample_has_horizon(sample)))
            return bad_usage(error,
                             "a stream has its own use for a column named '%.*s'; give the covariate another "
                             "name, or its number as in '$3'",
                             SPAN_SHOWN(name));
    }
    return true;
}

unsigned sample_write_head(struct output *output, const struct sample_text *text, struct arena *arena)
{
    const struct frame *frame = &text->sample->frame;
    const unsigned columns = columns_of(text) | (loads_differ(frame) ? MIXED_LOADS : 0u);
    if (!output_open_head(output, text->repeats ? columns : 0))
        return columns;
    write_list(output, "units", sample_units(text->sample, arena), frame->groups);
    if (frame->plan && (text->names_plan || frame->plan->kind != &plan_complete))
        write_directive(output, "scheme", frame->plan->text ? frame->plan->text : frame->plan->kind->name);
    output_label_directive(output, "causes", frame->cause_label, frame->causes);
    write_directive(output, "truncation", columns & HAS_HORIZON ? "right" : NULL);
    write_directive(output, "model", text->model);
    const struct covariates *covariates = frame->covariates;
    write_directive(output, "covariates", covariates && covariates->terms ? covariates->terms->text : NULL);
    write_directive(output, "steps", covariates && covariates->steps ? covariates->steps->text : NULL);
    if (frame->systems && frame->system->load && !(columns & MIXED_LOADS))
        write_list(output, "load", frame->system->load->item, frame->system->load->count);
    write_directive(output, "seed", text->seed);
    buffer_printf(&output->text, "%s%s%stime\tstatus\tcount\t%s%s%s%s", text->has_rep ? "rep\t" : "",
                  columns & HAS_GROUP ? "group\t" : "", columns & HAS_SYSTEM ? "system\t" : "",
                  columns & HAS_UPPER ? "upper\t" : "", columns & HAS_ENTRY ? "entry\t" : "",
                  columns & HAS_HORIZON ? "horizon\t" : "", columns & HAS_CAUSE ? "cause\t" : "");
    for (size_t i = 0; covariates && i < covariates->conditions.columns; i++)
        output_label(output, covariates->conditions.column[i].name);
    output_close_head(output);
    return columns;
}

/* Before the first row of a system, where the systems differ. */
static void write_load(struct output *output, const struct sample *sample, size_t first)
{
    const uint32_t system = sample_row(sample, first).system;
    const struct number_list *load = sample->frame.system[system].load;
    double units = 0;
    for (size_t i = first; !load && i < sample->rows && sample_row(sample, i).system == system; i++)
        units += sample->count[i];
    if (load)
        write_list(output, "load", load->item, load->count);
    else
        buffer_printf(&output->text, "#: load 1*%.0f\n", units);
}

/* The common stream, which limits a study's speed: the buffer grows once, and copies have one length. */
static void write_plain_rows(struct output *output, const struct sample_text *text, size_t begin, size_t end)
{
    enum { WORD = 16, REP = 24, LINE = REP + 2 * NUMBER_ROOM + WORD };
    static const struct {
        char text[WORD];
        size_t length;
    } status[STATUSES] = {{"\tleft\t", 6}, {"\tfail\t", 6}, {"\tinterval\t", 10}, {"\tright\t", 7}};
    const struct sample *sample = text->sample;
    char rep[NUMBER_ROOM] = {0};
    size_t rep_length = (size_t)(number_write_whole(rep, text->rep) - rep);
    rep[rep_length] = '\t';
    rep_length = text->has_rep ? rep_length + 1 : 0;
    char *out = buffer_room(&output->text, (end - begin) * LINE);
    for (size_t i = begin; i < end; i++) {
        memcpy(out, rep, REP);
        out = number_write(out + rep_length, sample->time[i], output->digits);
        memcpy(out, status[sample->status[i]].text, WORD);
        out += status[sample->status[i]].length;
        if (sample->count[i] == 1)
            *out++ = '1';
        else
            out = number_write_whole(out, (uint64_t)sample->count[i]);
        *out++ = '\n';
    }
    output->text.length = (size_t)(out - output->text.bytes);
}

static void write_cause_cell(struct output *output, const struct frame *frame, const struct row *row)
{
    const uint32_t causes = frame->causes == 1 && row->status != STATUS_RIGHT ? 1 : row->causes;
    if (causes == ANY_CAUSE)
        output_word(output, "NA");
    for (uint32_t rest = causes; rest; rest &= rest - 1) {
        buffer_add(&output->text, frame->cause_label[__builtin_ctz(rest)]);
        buffer_put(&output->text, rest & (rest - 1) ? '|' : '\t');
    }
}

static void write_row(struct output *output, const struct sample_text *text, unsigned columns,
                      const struct row *row)
{
    const struct frame *frame = &text->sample->frame;
    if (text->has_rep)
        output_whole(output, text->rep);
    if (columns & HAS_GROUP)
        output_span(output, frame->group_label[row->group]);
    if (columns & HAS_SYSTEM)
        output_span(output, frame->system[row->system].label);
    output_number(output, row->time);
    output_word(output, status_name[row->status]);
    output_whole(output, (uint64_t)row->count);
    if (columns & HAS_UPPER)
        output_number(output, row->upper);
    if (columns & HAS_ENTRY)
        output_number(output, row->entry == NO_ENTRY ? NAN : row->entry);
    if (columns & HAS_HORIZON)
        output_number(output, row->horizon);
    if (columns & HAS_CAUSE)
        write_cause_cell(output, frame, row);
    for (size_t i = 0; columns & HAS_COVARIATES && i < frame->covariates->conditions.columns; i++) {
        covariate_write(&output->text, &frame->covariates->conditions.column[i], row->condition);
        buffer_put(&output->text, '\t');
    }
    output_end_row(output);
}

void sample_write_rows(struct output *output, const struct sample_text *text, unsigned layout, size_t begin,
                       size_t end)
{
    const struct sample *sample = text->sample;
    if (layout == HAS_TIME) {
        write_plain_rows(output, text, begin, end);
        return;
    }
    for (size_t i = begin; i < end; i++) {
        const struct row row = sample_row(sample, i);
        if (layout & MIXED_LOADS &&
            (i == 0 || !same_load(&sample->frame.system[row.system],
                                  &sample->frame.system[sample_row(sample, i - 1).system])))
            write_load(output, sample, i);
        write_row(output, text, layout, &row);
    }
}
