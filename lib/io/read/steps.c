/* Step-stress profiles, from a table of conditions. */
#include "io/read/condition_table.h"
#include "io/text/label.h"

#include <math.h>

static size_t profile_of(const struct steps *steps, size_t row)
{
    return steps->profile.label ? (size_t)steps->profile.value[row] : 0;
}

/* The table's row for each step, with each profile's together. */
static const size_t *order_by_profile(struct steps *steps, size_t rows, struct arena *arena)
{
    const size_t profiles = steps->profile.label ? steps->profile.levels : 1;
    size_t *next = arena_zeroed(arena, profiles + 2, sizeof *next),
           *order = arena_take(arena, rows, sizeof *order);
    for (size_t row = 0; row < rows; row++)
        next[profile_of(steps, row) + 2]++;
    for (size_t p = 0; p < profiles; p++)
        next[p + 2] += next[p + 1];
    for (size_t row = 0; row < rows; row++)
        order[next[profile_of(steps, row) + 1]++] = row;
    steps->first = next;
    return order;
}

static bool check_step(const struct steps *steps, size_t step, size_t profile, struct span typed,
                       struct error *error)
{
    const double from = steps->from[step];
    const size_t number = step - steps->first[profile];
    if (isnan(from))
        return bad_usage(error, "a step is from '%.*s', which is no time", SPAN_SHOWN(typed));
    if (number == 0)
        return from == 0 ||
               bad_usage(error, "the first step is from %.*s, but must be from 0", SPAN_SHOWN(typed));
    if (number >= MAX_STEPS)
        return bad_usage(error, "a profile has more than the limit of %d steps", MAX_STEPS);
    return from > steps->from[step - 1] ||
           bad_usage(error, "the step from %.*s follows one from %.12g; put the steps in order of time",
                     SPAN_SHOWN(typed), steps->from[step - 1]);
}

/* Whether the directive would give the text back as it is. An open parenthesis would take in what follows. */
static bool fits_list(struct span text, const char *barred, struct error *error)
{
    size_t open = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (span_has(span_of(barred), text.text[i]) || span_starts(span_from(text, i), "\"\""))
            return bad_usage(error, "a list of steps cannot hold the '%c' in '%.*s'; rename it", text.text[i],
                             SPAN_SHOWN(text));
        open += text.text[i] == '(';
        open -= text.text[i] == ')' && open > 0;
    }
    return open == 0 ||
           bad_usage(error, "a parenthesis in '%.*s' is not closed; rename it", SPAN_SHOWN(text));
}

static bool write_column(struct buffer *text, const struct covariate *column, size_t rows,
                         struct error *error)
{
    if (!fits_list(column->name, "=`", error))
        return false;
    for (size_t level = 0; level < column->levels; level++)
        if (!fits_list(column->label[level], ",;=`", error))
            return false;
    const char *quote = span_has(column->name, ',') ? "`" : "";
    buffer_printf(text, "%s%s", text->length ? "," : "", quote);
    label_encode(text, column->name);
    buffer_puts(text, quote);
    for (size_t row = 0; row < rows; row++) {
        buffer_put(text, row ? ',' : '=');
        covariate_write(text, column, row);
    }
    return true;
}

static const char *text_of(const struct conditions *table, struct arena *arena, struct error *error)
{
    struct buffer text = {0};
    bool good = true;
    for (size_t i = 0; good && i < table->columns; i++)
        good = write_column(&text, &table->column[i], table->count, error);
    const char *kept = good ? span_kept(buffer_span(&text), arena).text : NULL;
    buffer_free(&text);
    return kept;
}

const struct steps *steps_read(const char *text, struct arena *arena, struct error *error)
{
    struct condition_table table;
    struct steps *steps = arena_zeroed(arena, 1, sizeof *steps);
    if (!condition_table_read(&table, &text, 1, arena, error) ||
        !(steps->text = text_of(&table.conditions, arena, error)))
        return NULL;
    const struct covariate from = condition_table_take(&table, "from", arena);
    steps->profile = condition_table_take(&table, "profile", arena);
    const size_t rows = table.conditions.count, columns = table.conditions.columns;
    if (!from.label || columns == 0) {
        error_set(error, EXIT_USAGE, "steps need 'from' and a covariate, as in from=0,100,200,volts=5,6,7");
        return NULL;
    }
    const size_t *order = order_by_profile(steps, rows, arena);
    double *value = arena_doubles(arena, (columns + 1) * rows), *start = value + columns * rows;
    struct covariate *column = arena_take(arena, columns, sizeof *column);
    steps->table = (struct conditions){rows, columns, column};
    steps->from = start;
    for (size_t i = 0; i < columns; i++) {
        column[i] = table.conditions.column[i];
        for (size_t step = 0; step < rows; step++)
            value[i * rows + step] = column[i].value[order[step]];
        column[i].value = value + i * rows;
    }
    for (size_t step = 0; step < rows; step++) {
        start[step] = covariate_number(&from, order[step]);
        if (!check_step(steps, step, profile_of(steps, order[step]),
                        from.label[(size_t)from.value[order[step]]], error)) {
            condition_table_blame(&table, order[step], error);
            return NULL;
        }
    }
    return steps;
}
