#include "plot/data/table_data.h"

#include "base/number_text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_COLUMNS = 1000 };

struct loading {
    struct table_data *table;
    struct table_reader reader;
    size_t *field; /* of each column under the present header, or SIZE_MAX */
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

bool rep_is_needed(struct error *error)
{
    return bad_usage(error,
                     "the input holds several replicates, and this plot is of one; choose it with --rep");
}

bool rep_is_absent(struct rep_choice choice, struct error *error)
{
    return bad_data(error, "the input has no replicate %" PRIu64, choice.rep);
}

/* The columns that say what a row is about come before its figures. */
static size_t first_figure(const struct loading *loading)
{
    const struct table_reader *reader = &loading->reader;
    switch (loading->table->stream) {
    case STREAM_DRAWS:
        return table_column(reader, "draw");
    case STREAM_TRACE:
        return table_column(reader, "iteration");
    case STREAM_MATRIX:
        return table_column(reader, "quantity") + 1;
    default:
        return table_column(reader, "quantity");
    }
}

static bool is_about_results(const struct table_data *table)
{
    return table->stream == STREAM_RESULTS || table->stream == STREAM_SUMMARY;
}

static void add_column(struct loading *loading, size_t field)
{
    struct table_data *table = loading->table;
    const struct span name = loading->reader.names.of[field];
    const bool has_labels =
        field < first_figure(loading) || (table->stream == STREAM_DRAWS && span_is(name, "chain")) ||
        (is_about_results(table) && span_among(name, "rep group system quantity method flag"));
    if (is_about_results(table) && !has_labels && !span_among(name, "estimate se lower upper truth mean sd"))
        return;
    table->of = memory_resize(table->of, table->count + 1, sizeof *table->of);
    struct table_column *column = &table->of[table->count++];
    *column = (struct table_column){.name = memory_text(name.text, name.length),
                                    .has_labels = has_labels,
                                    .value = memory_resize(NULL, table->capacity + 1, sizeof(double))};
    for (size_t row = 0; row < table->rows; row++)
        column->value[row] = NAN;
}

static bool is_known(const struct table_data *table, struct span name)
{
    for (size_t i = 0; i < table->count; i++)
        if (span_is(name, table->of[i].name))
            return true;
    return false;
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
        if (!is_known(table, reader->names.of[field]))
            add_column(loading, field);
    loading->field = memory_resize(loading->field, table->count, sizeof *loading->field);
    for (size_t i = 0; i < table->count; i++)
        loading->field[i] = table_column(reader, table->of[i].name);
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

static bool keep_row(struct loading *loading, struct error *error)
{
    struct table_data *table = loading->table;
    if (table->rows == table->capacity) {
        table->capacity = 2 * table->capacity + 64;
        for (size_t i = 0; i < table->count; i++)
            table->of[i].value = memory_resize(table->of[i].value, table->capacity, sizeof(double));
    }
    for (size_t i = 0; i < table->count; i++) {
        struct table_column *column = &table->of[i];
        double *value = &column->value[table->rows];
        if (column->has_labels && loading->field[i] != SIZE_MAX)
            *value = (double)name_set_add(&column->labels, loading->reader.row.of[loading->field[i]]);
        else if (!table_number(&loading->reader, loading->field[i], value, error))
            return false;
        const char *fault = *value >= 0 && isfinite(*value) ? NULL : fault_of(table, column, *value);
        if (fault)
            return bad_data(error, "%s", fault) || error_at(error, loading->reader.position);
    }
    table->rows++;
    return true;
}

static bool load(struct loading *loading, struct error *error)
{
    enum reading reading = READ_END;
    while ((reading = table_read(&loading->reader, error)) == READ_ONE) {
        bool keep = false;
        if ((loading->reader.new_header && !take_header(loading, error)) ||
            !decide_on_row(loading, &keep, error))
            return error_at(error, loading->reader.position);
        if (keep && !keep_row(loading, error))
            return false;
    }
    if (reading == READ_FAILED || loading->table->rows > 0)
        return reading != READ_FAILED;
    if (loading->choice.is_made)
        return rep_is_absent(loading->choice, error);
    return bad_data(error, "there is a header but no rows") ||
           error_at(error, (struct file_position){loading->reader.input->position.file, 0});
}

bool table_data_read(struct table_data *table, struct input *input, enum stream_kind stream,
                     struct rep_choice choice, struct error *error)
{
    *table = (struct table_data){.stream = stream};
    struct loading loading = {.table = table, .field = memory_zeroed(1, sizeof(size_t)), .choice = choice};
    table_reader_init(&loading.reader, input);
    const bool ok = load(&loading, error);
    table_reader_free(&loading.reader);
    free(loading.field);
    return ok;
}

void table_data_free(struct table_data *table)
{
    for (struct table_column *column = table->of; column && column < table->of + table->count; column++) {
        free(column->name);
        free(column->value);
        name_set_free(&column->labels);
    }
    free(table->of);
    *table = (struct table_data){0};
}
