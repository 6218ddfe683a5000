#include "io/read/condition_table.h"

#include "base/key_value.h"
#include "base/number_list.h"
#include "base/number_text.h"
#include "io/detect/first_rows.h"
#include "io/text/fields.h"
#include "io/text/label.h"
#include "sample/terms.h"

#include <math.h>
#include <stdlib.h>

struct growing_column {
    struct span name;
    struct name_set labels;
    double *level;
};

struct growing_table {
    size_t columns, rows, capacity;
    struct growing_column column[MAX_COEFFICIENTS];
    size_t place[MAX_COEFFICIENTS]; /* of each of the present text's columns */
    struct file_position *position;
    struct buffer scratch;
    struct arena *arena;
    struct error *error;
};

bool covariate_is_missing(struct span text)
{
    return text.length == 0 || span_among(text, "na n/a #n/a nan null .");
}

void covariate_set_labels(struct covariate *column, const struct name_set *labels, double *value,
                          size_t count, struct arena *arena)
{
    const size_t levels = labels->count;
    struct span *found = arena_take(arena, 2 * levels, sizeof *found), *sorted = found + levels;
    double *number = arena_doubles(arena, 2 * levels), *level = number + levels;
    for (size_t i = 0; i < levels; i++)
        found[i] = name_set_get(labels, i);
    const size_t *order = labels_order(found, levels, arena);
    for (size_t i = 0; i < levels; i++) {
        sorted[i] = span_kept(found[order[i]], arena);
        level[order[i]] = (double)i;
        if (!number_read(sorted[i], &number[i]))
            number[i] = NAN;
    }
    for (size_t i = 0; i < count; i++)
        value[i] = level[(size_t)value[i]];
    *column = (struct covariate){column->name, value, levels, sorted, number};
}

static bool name_columns(struct growing_table *table, const struct span *name, size_t names)
{
    const bool is_first = table->columns == 0;
    if (names > MAX_COEFFICIENTS)
        return bad_usage(table->error, "more than the limit of %d columns", MAX_COEFFICIENTS);
    for (size_t i = 0; i < names; i++) {
        table->scratch.length = 0;
        const bool is_quoted =
            name[i].length > 2 && span_starts(name[i], "`") && name[i].text[name[i].length - 1] == '`';
        label_decode(&table->scratch,
                     is_quoted ? (struct span){name[i].text + 1, name[i].length - 2} : name[i]);
        size_t place = 0;
        while (place < table->columns &&
               !span_equal_any_case(table->column[place].name, buffer_span(&table->scratch)))
            place++;
        for (size_t j = 0; j < i; j++)
            if (table->place[j] == place)
                return bad_usage(table->error, "the column '%.*s' is given twice", SPAN_SHOWN(name[i]));
        if (name[i].length == 0)
            return bad_usage(table->error, "column %zu has no name", i + 1);
        if (!is_first && (place == table->columns || names != table->columns))
            return bad_usage(table->error, "each table of conditions needs the same columns; write one list, "
                                           "as in celsius=10,40,volts=5");
        if (is_first)
            table->column[table->columns++].name = span_kept(buffer_span(&table->scratch), table->arena);
        table->place[i] = place;
    }
    return true;
}

static bool add_row(struct growing_table *table, const struct span *cell, enum decimal_mark mark,
                    struct file_position position)
{
    if (table->rows == MAX_ROWS)
        return bad_usage(table->error, "more than the limit of 10^8 rows");
    if (table->rows == table->capacity) {
        table->position =
            memory_grow(table->position, &table->capacity, table->rows + 1, sizeof *table->position);
        for (size_t i = 0; i < table->columns; i++)
            table->column[i].level = memory_resize(table->column[i].level, table->capacity, sizeof(double));
    }
    for (size_t i = 0; i < table->columns; i++) {
        struct growing_column *column = &table->column[table->place[i]];
        double number = 0;
        if (covariate_is_missing(cell[i]))
            return bad_usage(table->error, "a value of %.*s is missing", SPAN_SHOWN(column->name));
        const bool is_plain =
            (mark == MARK_POINT || mark == MARK_LIKELY_POINT) && number_read(cell[i], &number);
        const enum numeral found = is_plain ? NUMERAL_TEXT : numeral_read(cell[i], mark, &number);
        if (found == NUMERAL_DOUBTFUL)
            return bad_usage(
                table->error,
                "in '%.*s', the mark could be decimal or could separate thousands; write a plain number",
                SPAN_SHOWN(cell[i]));
        table->scratch.length = 0;
        if (found == NUMERAL_NUMBER) /* written some other way than results and streams must have it */
            covariate_write(&table->scratch, &(struct covariate){.value = &number}, 0);
        else
            label_encode(&table->scratch, cell[i]);
        column->level[table->rows] = (double)name_set_add(&column->labels, buffer_span(&table->scratch));
    }
    table->position[table->rows++] = position;
    return true;
}

static size_t items_in(struct span rest)
{
    size_t items = 0;
    for (; rest.text; items++)
        span_cut_item(&rest);
    return items;
}

static bool add_typed(struct growing_table *table, struct span rest)
{
    struct span name[MAX_COEFFICIENTS + 1], values[MAX_COEFFICIENTS + 1], cell[MAX_COEFFICIENTS];
    size_t names = 0, rows = 1;
    for (; rest.text && names <= MAX_COEFFICIENTS; names++) {
        const struct key_value item = key_value_take(&rest);
        if (!item.value.text)
            return bad_usage(table->error, "'%.*s' is not COLUMN=VALUE; write as in celsius=10,40,volts=5",
                             SPAN_SHOWN(item.whole));
        name[names] = span_trim(item.key);
        values[names] = item.value;
        const size_t items = items_in(item.value);
        if (items > 1 && rows > 1 && items != rows)
            return bad_usage(table->error,
                             "%.*s has %zu values, but another column has %zu; give as many, or one for all",
                             SPAN_SHOWN(name[names]), items, rows);
        rows = items > 1 ? items : rows;
    }
    bool good = name_columns(table, name, names);
    for (size_t row = 0; good && row < rows; row++) {
        for (size_t i = 0; i < names; i++)
            cell[i] = values[i].text ? span_trim(span_cut_item(&values[i])) : cell[i];
        good = add_row(table, cell, MARK_LIKELY_POINT, (struct file_position){0});
    }
    return good;
}

/* From the lines that have been read ahead. */
static enum decimal_mark mark_of_lines(struct span rest, char separator, struct fields *fields)
{
    struct mark_evidence evidence = {0};
    while (rest.length > 0) {
        const struct span line = span_cut(&rest, '\n');
        fields_split(fields, line, separator);
        for (size_t i = 0; i < fields->count && !line_is_comment(line); i++)
            mark_evidence_add(&evidence, fields->of[i], false);
    }
    return mark_evidence_verdict(&evidence, separator);
}

struct file_form {
    char separator; /* 0 until the header has come */
    enum decimal_mark mark;
    bool has_row_names; /* under an empty name */
};

/* R's row names stand under an empty name, or else in quotes under none. */
static bool add_line(struct growing_table *table, const struct input *input, struct span line,
                     struct file_form *form, struct fields *fields)
{
    const bool is_header = form->separator == 0;
    if (is_header) {
        form->separator = separator_of_rows(&line, 1);
        form->mark = mark_of_lines(input_unread(input), form->separator, fields);
    }
    fields_split(fields, line, form->separator);
    const size_t used = fields_used(fields);
    if (is_header) {
        form->has_row_names = used > 1 && fields->of->length == 0;
        return name_columns(table, fields->of + form->has_row_names, used - form->has_row_names);
    }
    uint64_t number = 0;
    const size_t skipped = form->has_row_names || (used == table->columns + 1 && span_starts(line, "\"") &&
                                                   number_read_whole(*fields->of, &number));
    return used == skipped + table->columns
               ? add_row(table, fields->of + skipped, form->mark, input->position)
               : bad_data(table->error, "%zu fields under a header of %zu", used, skipped + table->columns);
}

static bool add_lines(struct growing_table *table, struct input *input, struct fields *fields)
{
    struct file_form form = {0};
    struct span line;
    enum reading reading = READ_END;
    if (!input_fill(input, 256 << 10, table->error))
        return false;
    for (; (reading = input_peek(input, &line, table->error)) == READ_ONE; input_skip(input, line))
        if (!line_is_comment(line) && !line_is_empty(line) && !add_line(table, input, line, &form, fields)) {
            table->error->status = EXIT_DATA;
            return error_at(table->error, input->position);
        }
    return reading == READ_END;
}

static bool add_file(struct growing_table *table, const char *const *path)
{
    struct input input;
    struct fields fields = {0};
    const size_t before = table->rows;
    input_init(&input, path, 1);
    const bool is_open = input_next_file(&input, table->error) == READ_ONE;
    if (!is_open)
        error_append(table->error, "; name a file, or write as in volts=5,6");
    const bool good =
        is_open && add_lines(table, &input, &fields) &&
        (table->rows > before || bad_data(table->error, "%.200s has no rows under a header", *path));
    fields_free(&fields);
    input_free(&input);
    return good;
}

bool condition_table_read(struct condition_table *table, const char *const *text, size_t texts,
                          struct arena *arena, struct error *error)
{
    struct growing_table *growing = memory_zeroed(1, sizeof *growing);
    growing->arena = arena;
    growing->error = error;
    bool good = true;
    for (size_t i = 0; good && i < texts; i++)
        good = strchr(text[i], '=') ? add_typed(growing, span_of(text[i])) : add_file(growing, &text[i]);
    const size_t rows = good ? growing->rows : 0;
    struct covariate *column = arena_take(arena, growing->columns, sizeof *column);
    *table = (struct condition_table){{rows, growing->columns, column},
                                      arena_take(arena, rows, sizeof *table->position)};
    for (size_t row = 0; row < rows; row++)
        table->position[row] = growing->position[row];
    for (size_t i = 0; i < growing->columns; i++) {
        struct growing_column *own = &growing->column[i];
        column[i].name = own->name;
        if (good)
            covariate_set_labels(&column[i], &own->labels, arena_copy(arena, own->level, rows), rows, arena);
        name_set_free(&own->labels);
        free(own->level);
    }
    buffer_free(&growing->scratch);
    free(growing->position);
    free(growing);
    return good;
}

bool condition_table_blame(const struct condition_table *table, size_t row, struct error *error)
{
    const bool is_in_file = table->position && row < table->conditions.count && table->position[row].file;
    error->status = is_in_file ? EXIT_DATA : EXIT_USAGE;
    return is_in_file && error_at(error, table->position[row]);
}

struct covariate condition_table_take(struct condition_table *table, const char *name, struct arena *arena)
{
    const struct conditions all = table->conditions;
    const size_t found = conditions_find(&all, span_of(name));
    if (found == NO_COVARIATE)
        return (struct covariate){0};
    struct covariate *others = arena_take(arena, all.columns, sizeof *others);
    table->conditions = (struct conditions){all.count, 0, others};
    for (size_t i = 0; i < all.columns; i++)
        if (i != found)
            others[table->conditions.columns++] = all.column[i];
    return all.column[found];
}
