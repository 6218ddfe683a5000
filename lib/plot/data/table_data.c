#include "plot/data/table_data.h"

#include "base/number_text.h"
#include "plot/layout/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_COLUMNS = 1000 };

struct loading {
    struct table_data *table;
    struct table_reader reader;

    size_t rep_field;
    struct rep_choice choice;
    uint64_t rep, reps; /* the latest kept, and how many have been */
};

const struct table_column *table_data_find(const struct table_data *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (strcmp(table->of[i].name, name) == 0)
            return &table->of[i];
    return NULL;
}

double column_value(const struct table_column *column, size_t row)
{
    return column ? column->value[row] : NAN;
}

struct span column_label(const struct table_column *column, size_t row)
{
    const double number = column_value(column, row);
    return isnan(number) ? span_of("") : name_set_get(&column->labels, (size_t)number);
}

struct span column_stem(const struct table_column *column)
{
    const struct span condition = column->parts.condition;
    return condition.length > 0 ? span_between(column->name, condition.text - 1) : span_of(column->name);
}

bool rep_is_needed(struct error *error)
{
    return bad_usage(error,
                     "the input holds several replicates, and this plot is of one; choose it with --rep");
}

bool rep_is_absent(struct rep_choice choice, struct error *error)
{
    return bad_data(error, "the input has no replicate %" PRIu64, choice.rep);
}

/* Unless it is known, or is of no use. The columns that say what a row is about come before its figures. */
static void add_column(struct table_data *table, const struct table_reader *reader, size_t field)
{
    const struct span name = reader->names.of[field];
    const bool are_results = table->stream == STREAM_RESULTS || table->stream == STREAM_SUMMARY;
    const size_t first_figure = table->stream == STREAM_DRAWS ? table_column(reader, "draw")
                                : table->stream == STREAM_TRACE
                                    ? table_column(reader, "iteration")
                                    : table_column(reader, "quantity") + (table->stream == STREAM_MATRIX);
    const bool has_labels =
        field < first_figure || (table->stream == STREAM_DRAWS && span_is(name, "chain")) ||
        (are_results && span_among(name, "rep group cause at system quantity method flag"));
    const char *text = span_kept(name, table->arena).text;
    if (table_data_find(table, text) ||
        (are_results && !has_labels && !span_among(name, "estimate se lower upper truth mean sd")))
        return;
    struct table_column *column = &table->of[table->count++];
    *column = (struct table_column){text, text_of_label(name, table->arena), .has_labels = has_labels,
                                    .value = memory_resize(NULL, table->capacity + 1, sizeof(double))};
    for (size_t row = 0; row < table->rows; row++)
        column->value[row] = NAN;
}

static bool take_header(struct loading *loading, struct error *error)
{
    struct table_data *table = loading->table;
    struct table_reader *reader = &loading->reader;
    const enum stream_kind stream = stream_kind_of_header(buffer_span(&reader->header));
    reader->new_header = false;
    if (stream != (table->stream == STREAM_MATRIX ? STREAM_SAMPLES : table->stream))
        return bad_data(error, "%s follow %s; a plot draws one kind of stream", stream_kind_name[stream],
                        stream_kind_name[table->stream]);
    if (table->count + reader->names.count > MOST_COLUMNS)
        return bad_data(error, "over %d columns are too many to draw", MOST_COLUMNS);
    for (size_t field = 0; field < reader->names.count; field++)
        add_column(table, reader, field);
    for (size_t i = 0; i < table->count; i++)
        table->of[i].field = table_column(reader, table->of[i].name);
    loading->rep_field = table_column(reader, "rep");
    return true;
}

static bool decide_on_row(struct loading *loading, bool *keep, struct error *error)
{
    uint64_t rep = 0;
    *keep = !loading->choice.is_made;
    if (loading->rep_field == SIZE_MAX)
        return true;
    const struct span text = loading->reader.row.of[loading->rep_field];
    if (!number_read_whole(text, &rep))
        return bad_data(error, "the rep '%.*s' is not a whole number", SPAN_SHOWN(text));
    if (loading->choice.is_made) {
        *keep = rep == loading->choice.rep;
        return true;
    }
    loading->reps += loading->reps == 0 || rep != loading->rep;
    loading->rep = rep;
    *keep = loading->reps <= MOST_REPLICATES_SHOWN;
    loading->table->rows_left_out += !*keep;
    return loading->reps == 1 || loading->table->stream == STREAM_RESULTS || rep_is_needed(error);
}

/* What a row cannot do without. */
static const char *fault_of(const struct table_data *table, const struct table_column *column, double value)
{
    if (table->stream == STREAM_DRAWS && strcmp(column->name, "weight") == 0)
        return value >= 0 && isfinite(value) ? NULL : "a weight must be finite and not negative";
    const char *counter = table->stream == STREAM_DRAWS ? "draw" : "iteration";
    return !isfinite(value) && strcmp(column->name, counter) == 0 ? "the row has no number" : NULL;
}

static bool keep_row(struct table_data *table, const struct table_reader *reader, struct error *error)
{
    if (table->rows == table->capacity) {
        table->capacity = 2 * table->capacity + 64;
        for (size_t i = 0; i < table->count; i++)
            table->of[i].value = memory_resize(table->of[i].value, table->capacity, sizeof(double));
    }
    for (size_t i = 0; i < table->count; i++) {
        struct table_column *column = &table->of[i];
        double *value = &column->value[table->rows];
        if (column->has_labels && column->field != SIZE_MAX)
            *value = (double)name_set_add(&column->labels, reader->row.of[column->field]);
        else if (!table_number(reader, column->field, value, error))
            return false;
        const char *fault = *value >= 0 && isfinite(*value) ? NULL : fault_of(table, column, *value);
        if (fault)
            return bad_data(error, "%s", fault) || error_at(error, reader->position);
    }
    table->rows++;
    return true;
}

static bool take_row(struct loading *loading, struct error *error)
{
    bool keep = false;
    if ((loading->reader.new_header && !take_header(loading, error)) || !decide_on_row(loading, &keep, error))
        return error_at(error, loading->reader.position);
    return !keep || keep_row(loading->table, &loading->reader, error);
}

static bool holds_draws(const struct table_column *column)
{
    return !column->has_labels && !span_among(span_of(column->name), "draw weight");
}

/* A title is shortened part by part, since it is the condition that tells like columns apart. */
static void split_names(struct table_data *table, struct span directives)
{
    struct draw_column *parts = arena_take(table->arena, table->count, sizeof *parts);
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++)
        if (holds_draws(&table->of[i]))
            parts[count++] = (struct draw_column){i, .quantity = span_of(table->of[i].name)};
    draw_columns_split(parts, count, directives);
    for (const struct draw_column *own = parts; own < parts + count; own++) {
        struct table_column *column = &table->of[own->column];
        column->parts = *own;
        if (own->condition.length > 0)
            column->title =
                arena_printf(table->arena, "%s at %s", text_of_label(column_stem(column), table->arena),
                             text_of_label(own->condition, table->arena));
    }
}

bool table_data_read(struct table_data *table, struct input *input, struct rep_choice choice,
                     struct error *error)
{
    struct loading loading = {.table = table, .choice = choice};
    table->of = arena_take(table->arena, MOST_COLUMNS, sizeof *table->of);
    table_reader_init(&loading.reader, input);
    enum reading reading = READ_END;
    while ((reading = table_read(&loading.reader, error)) == READ_ONE && take_row(&loading, error))
        continue;
    if (table->stream == STREAM_DRAWS)
        split_names(table, buffer_span(&loading.reader.directives));
    table_reader_free(&loading.reader);
    if (reading != READ_END || table->rows > 0)
        return reading == READ_END;
    return choice.is_made ? rep_is_absent(choice, error)
                          : bad_data(error, "there is a header but no rows") ||
                                error_at(error, (struct file_position){input->position.file, 0});
}

void table_data_free(struct table_data *table)
{
    for (size_t i = 0; i < table->count; i++) {
        free(table->of[i].value);
        name_set_free(&table->of[i].labels);
    }
}
