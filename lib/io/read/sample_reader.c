#include "io/read/sample_reader.h"

#include "base/number_text.h"
#include "io/detect/header.h"
#include "io/read/row.h"

void sample_reader_init(struct sample_reader *reader, struct input *input,
                        const struct reading_options *options)
{
    *reader = (struct sample_reader){.input = input, .options = options, .builder.options = options};
}

void sample_reader_free(struct sample_reader *reader)
{
    layout_free(&reader->layout);
    directive_store_free(&reader->store);
    builder_free(&reader->builder);
    covariate_reader_free(&reader->covariates);
    fields_free(&reader->fields);
    reading_notes_free(&reader->notes);
}

static struct span field_for(const struct sample_reader *reader, enum role role)
{
    return layout_has(&reader->layout, role) ? fields_get(&reader->fields, reader->layout.column[role])
                                             : (struct span){0};
}

static bool starts_next_sample(const struct sample_reader *reader, uint64_t rep)
{
    return reader->builder.parts > 0 && reader->had_rep && layout_has(&reader->layout, ROLE_REP) &&
           (rep != reader->builder.record->rep || reader->block.units);
}

/* Whether the layout was found under directives that announce the same columns. */
static bool layout_serves(const struct layout *layout, const struct directives *directives)
{
    return layout->wanted.cause == (directives->causes != NULL) &&
           layout->wanted.horizon == directives->truncated;
}

static bool layout_serves_next_rows(const struct sample_reader *reader)
{
    struct directives ahead = reader->in_force;
    directives_update(&ahead, &reader->block);
    return layout_serves(&reader->layout, &ahead);
}

static bool follow_causes(struct sample_reader *reader, struct error *error)
{
    struct cause_reader *causes = &reader->builder.causes;
    const bool named = layout_has(&reader->layout, ROLE_CAUSE);
    if (reader->builder.parts > 0 && named != causes->named)
        return bad_data(error, "some of the sample's rows have causes and some have none; give every file a "
                               "column of them, or give --cause none");
    causes->named = named;
    return cause_reader_follow(causes, reader->layout.has_own_cause ? reader->in_force.causes : NULL, error);
}

/* Brings the directives up to date for a row of this replicate. */
static bool enter_replicate(struct sample_reader *reader, uint64_t rep, struct error *error)
{
    struct record_builder *builder = &reader->builder;
    const bool has_rep = layout_has(&reader->layout, ROLE_REP), started = builder->parts > 0;
    if ((started || reader->samples > 0) && has_rep != reader->had_rep)
        return bad_data_at(error, reader->input->position,
                           "rows with a rep column and rows without one cannot be read as one stream");
    if (reader->has_block) {
        reader->new_part = reader->new_part || reader->block.units || reader->block.plan;
        directives_update(&reader->in_force, &reader->block);
        reader->block = (struct directives){0};
        reader->has_block = false;
        reader->patterns.count = 0;
        covariate_rows_forget(&reader->covariate_rows);
        if (!layout_serves(&reader->layout, &reader->in_force))
            return bad_data_at(
                error, reader->input->position,
                "a header must follow directives that add or drop '#: causes' or '#: truncation'");
    }
    if (!follow_causes(reader, error))
        return error_at(error, reader->input->position);
    if (covariate_reader_follow(&reader->covariates, &reader->in_force)) {
        reader->patterns.count = 0;
        if (started)
            return bad_data_at(
                error, reader->input->position,
                "these rows have other '#: covariates' or '#: steps' than the sample's earlier ones");
    }
    reader->had_rep = builder->record->has_rep = has_rep;
    builder->record->rep = rep;
    const bool opens = !started || reader->new_part;
    reader->new_part = false;
    return !opens || builder_open_part(builder, &reader->in_force, reader->input->position, error);
}

/* With the units on test but no plan, lifetimes alone are a sorted list in which some may be missed. */
static bool is_by_position(const struct sample_reader *reader)
{
    return reader->options->sizes.count > 0 && !layout_has(&reader->layout, ROLE_RANK);
}

static bool take_row(struct sample_reader *reader, enum row_outcome outcome, struct span time,
                     struct row *row, struct error *error)
{
    struct record_builder *builder = &reader->builder;
    const bool by_rank = layout_has(&reader->layout, ROLE_RANK), by_position = is_by_position(reader);
    const bool missed =
        outcome == ROW_NO_TIME && (by_rank || by_position) && span_among(time, "- na \u2013 \u2014");
    if (outcome == ROW_NO_TIME && !missed && reader->options->skip_missing) {
        if (reader->notes.skipped++ == 0)
            reader->notes.first_skipped = reader->input->position;
        return true;
    }
    if (outcome != ROW_READ && !missed)
        return false;
    if (missed ? by_rank : row->count == 0)
        return true;
    if (builder->record->sample.rows > 0 && by_rank != (builder->numbers == BY_RANK))
        return bad_data(error,
                        "rows given by rank cannot join others; pass each file through censor-apply first");
    if (by_position && !missed && row->count != 1)
        return bad_data(error,
                        "with -n and no plan, each failure needs a row of its own; give the plan with -s");
    builder->numbers = by_rank ? BY_RANK : by_position ? BY_POSITION : BY_COUNT;
    builder->has_gaps = builder->has_gaps || missed;
    const struct number_list *load =
        reader->options->load.count ? &reader->options->load : reader->in_force.load;
    const struct span system = field_for(reader, ROLE_SYSTEM);
    if (!builder_find_group(builder, field_for(reader, ROLE_GROUP), row, error) ||
        (builder->causes.named && !missed && row->status != STATUS_RIGHT &&
         !cause_reader_take(&builder->causes, field_for(reader, ROLE_CAUSE), &row->causes, error)) ||
        ((system.text || load || by_rank || by_position) &&
         !builder_find_system(builder, system, load, row, error)))
        return false;
    if (by_position)
        row->count = ++builder->system[row->system - 1].positions;
    if (!missed && reader->covariates.columns > 0)
        row->condition =
            covariate_reader_take(&reader->covariates, &builder->record->conditions, reader->input->position);
    return missed || builder_add(builder, row, reader->input->position, error);
}

static bool take_table_row(struct sample_reader *reader, enum row_outcome *outcome, struct span time,
                           struct row *row, struct error *error)
{
    if (*outcome == ROW_READ && row->count > 0 && reader->covariates.columns > 0) {
        *outcome = covariate_reader_look(&reader->covariates, &reader->layout, &reader->fields, error);
        reader->notes.lacks_covariate |= *outcome == ROW_NO_TIME;
    }
    return take_row(reader, *outcome, time, row, error);
}

static void learn_pattern(struct sample_reader *reader, struct span line, struct span time,
                          const struct row *row)
{
    const struct layout *layout = &reader->layout;
    const bool alone = !layout_has(layout, ROLE_RANK) && !is_by_position(reader) && row->entry == NO_ENTRY &&
                       row->count > 0 &&
                       (!layout_has(layout, ROLE_UPPER) ||
                        !numeral_is_number(fields_get(&reader->fields, layout->column[ROLE_UPPER])));
    if (!alone || (layout->mark != MARK_POINT && layout->mark != MARK_LIKELY_POINT))
        return;
    /* Causes may be too many, or too long, for the patterns. */
    if (reader->covariates.columns > 0 || layout_has(layout, ROLE_CAUSE))
        covariate_rows_learn(&reader->covariate_rows, &reader->covariates, layout, line, row,
                             reader->builder.record->rep);
    if (reader->covariates.columns == 0)
        row_patterns_learn(&reader->patterns, line, time.text, row);
}

static bool read_list_line(struct sample_reader *reader, struct span line, struct error *error)
{
    if (!enter_replicate(reader, 0, error))
        return false;
    if (reader->covariates.columns > 0)
        return bad_data_at(error, reader->input->position, "a list of lifetimes has no covariates");
    reader->patterns.rep = (struct short_text){0};
    struct span rest = line;
    size_t items = 0;
    for (struct span item; (item = list_take_item(&rest, reader->layout.commas_separate)).text; items++) {
        struct row row;
        const enum row_outcome outcome = row_read_item(&reader->layout, item, &row, error);
        const bool sums_up = outcome == ROW_NO_TIME && row_sums_up(item, error);
        if (!take_row(reader, outcome, item, &row, error))
            return error_at(error, reader->input->position);
        if (sums_up) /* the rest of the line is its figure */
            break;
        if (items == 0 && rest.length == 0 && outcome == ROW_READ)
            learn_pattern(reader, line, item, &row);
    }
    return true;
}

/* Row patterns hold one replicate's rows to the text that starts them, so its number must come first. */
static bool set_pattern_rep(struct sample_reader *reader, struct span line, struct span rep)
{
    const bool leads = rep.text == line.text && rep.length < line.length;
    if (!rep.text)
        reader->patterns.rep = (struct short_text){0};
    else if (!leads || !short_text_set(&reader->patterns.rep, (struct span){line.text, rep.length + 1}))
        reader->patterns = (struct row_patterns){0};
    return !rep.text || reader->patterns.rep.length > 0;
}

/* Here and below, READ_END means that the line starts the next sample. */
static enum reading read_table_line(struct sample_reader *reader, struct span line, struct error *error)
{
    fields_split(&reader->fields, line, reader->layout.separator);
    const struct span rep_text = field_for(reader, ROLE_REP), time = field_for(reader, ROLE_TIME);
    uint64_t rep = 0;
    struct row row = row_at(NAN, STATUS_FAIL, 1);
    const bool numbered = !rep_text.text || number_read_whole(rep_text, &rep);
    enum row_outcome outcome = numbered ? row_read(&reader->layout, &reader->fields, &row, error) : ROW_BAD;
    if (outcome != ROW_READ && span_equal(line, buffer_span(&reader->layout.header))) {
        reader->has_layout = layout_serves_next_rows(reader);
        return READ_ONE;
    }
    if (outcome != ROW_READ && line_is_header(line)) {
        reader->has_layout = false;
        return READ_ONE;
    }
    if (numbered && starts_next_sample(reader, rep))
        return READ_END;
    const struct file_position here = reader->input->position;
    const bool good = (numbered || bad_data_at(error, here, "the rep '%.*s' is not a whole number",
                                               SPAN_SHOWN(rep_text))) &&
                      enter_replicate(reader, rep, error) &&
                      (take_table_row(reader, &outcome, time, &row, error) || error_at(error, here));
    if (!good)
        return READ_FAILED;
    if (reader->options->failed)
        note_status(&reader->notes, reader->options->failed, field_for(reader, ROLE_STATUS));
    if ((set_pattern_rep(reader, line, rep_text) || reader->covariates.columns > 0) && outcome == ROW_READ)
        learn_pattern(reader, line, time, &row);
    return READ_ONE;
}

/* Under a header, "#12" in a first column of labels is a row. */
static bool is_comment(const struct layout *layout, struct span line)
{
    const bool labels_first =
        layout->header.length > 0 && layout->column[ROLE_TIME] != 0 && layout->column[ROLE_REP] != 0;
    return line_is_comment(line) && !(labels_first && line.length > 1 && is_digit(line.text[1]));
}

/* The first line of a replicate, where it starts with its number and then a tab. */
static enum reading read_next_rep(struct sample_reader *reader, struct span line, struct error *error)
{
    const char *tab = reader->layout.column[ROLE_REP] == 0 && reader->layout.separator == '\t'
                          ? memchr(line.text, '\t', line.length)
                          : NULL;
    uint64_t rep = 0;
    if (!tab || !number_read_whole(span_between(line.text, tab), &rep))
        return READ_ONE;
    if (starts_next_sample(reader, rep))
        return READ_END;
    if (!enter_replicate(reader, rep, error))
        return READ_FAILED;
    if (reader->builder.record->sample.rows == 0 &&
        set_pattern_rep(reader, line, span_between(line.text, tab))) {
        row_patterns_read(&reader->patterns, reader->input, &reader->builder.record->sample);
        record_note_lines(reader->builder.record, 0, reader->input->position);
    }
    return READ_ONE;
}

static enum reading read_line(struct sample_reader *reader, struct span line, struct error *error)
{
    const size_t at = reader->input->at;
    enum reading result = read_next_rep(reader, line, error);
    if (result != READ_ONE || reader->input->at != at)
        return result;
    if (is_comment(&reader->layout, line))
        result = sample_reader_directive(reader, line, error) ? READ_ONE : READ_FAILED;
    else if (!reader->layout.is_list)
        result = line_is_empty(line) ? READ_ONE : read_table_line(reader, line, error);
    else if (!is_digit(line.text[0]) && line_is_header(line))
        reader->has_layout = false;
    else if (!line_is_empty(line) && !read_list_line(reader, line, error))
        return READ_FAILED;
    if (result == READ_ONE && reader->has_layout)
        input_skip(reader->input, line);
    return result;
}

/* Reads to the start of the next sample, or to the end of the input. */
static bool read_rows(struct sample_reader *reader, struct error *error)
{
    struct input *input = reader->input;
    for (const char *first_row = NULL;;) {
        if (reader->has_layout && reader->builder.parts > 0 && !reader->has_block && !reader->new_part) {
            const size_t first = reader->builder.record->sample.rows;
            row_patterns_read(&reader->patterns, input, &reader->builder.record->sample);
            if (reader->builder.record->sample.rows > 0)
                covariate_rows_read(&reader->covariate_rows, &reader->covariates, input,
                                    reader->builder.record);
            record_note_lines(reader->builder.record, first, input->position);
        }
        struct span line;
        enum reading reading = input_peek(input, &line, error);
        if (reading == READ_END) {
            reader->has_layout = false;
            first_row = NULL;
            reading = input_next_file(input, error);
            if (reading == READ_ONE)
                continue;
        }
        if (reading != READ_ONE)
            return reading == READ_END;
        if (reader->has_layout) {
            if ((reading = read_line(reader, line, error)) != READ_ONE)
                return reading == READ_END;
            first_row = reader->has_layout ? NULL : first_row;
            continue;
        }
        if (line.text == first_row && line_is_header(line))
            return bad_data_at(error, input->position, "a header here, with no rows that fit it");
        if (!sample_reader_find_layout(reader, error))
            return false;
        first_row = input_unread(input).text;
    }
}

enum reading sample_read(struct sample_reader *reader, struct record *record, struct error *error)
{
    struct record_builder *builder = &reader->builder;
    if (!reader->covariates.options && !covariate_reader_init(&reader->covariates, reader->options, error))
        return READ_FAILED;
    /* Their numbers start afresh. */
    const bool has_labels = builder->named_groups || builder->system_keys.count > 0 ||
                            (builder->causes.named && !builder->causes.as_listed);
    if (has_labels)
        reader->patterns.count = 0;
    if (has_labels || reader->covariate_rows.labels > 0)
        covariate_rows_forget(&reader->covariate_rows);
    covariate_reader_start(&reader->covariates, &record->conditions);
    builder_start(builder, record);
    directive_store_thin(&reader->store, &reader->in_force, &reader->block);
    if (!read_rows(reader, error))
        return READ_FAILED;
    directive_table_hold(&record->table, reader->store.current);
    if (builder->parts == 0 && reader->samples > 0 && !reader->block.units)
        return READ_END;
    if (builder->parts == 0 || (reader->block.units && reader->input->descriptor < 0)) {
        bad_data_at(error, input_file(reader->input),
                    reader->block.units ? "no rows follow '#: units'; was the stream cut short?"
                                        : "no lifetimes to read");
        return READ_FAILED;
    }
    if (!builder_finish(builder, error) || !covariate_reader_finish(&reader->covariates, record, error))
        return READ_FAILED;
    note_covariates(&reader->notes, record, &reader->layout, reader->samples == 0);
    if (reader->samples++ == 0)
        note_first_sample(&reader->notes, record, reader->layout.may_be_dates && !builder->part.units);
    note_units(&reader->notes, &record->sample);
    return READ_ONE;
}

void sample_reader_notes(const struct sample_reader *reader, struct notes *notes)
{
    reading_notes_tell(&reader->notes, reader->options->failed, notes);
}
