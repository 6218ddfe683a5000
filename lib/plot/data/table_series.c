/* The parts of a table that a plot draws: some of its columns, and its rows sorted into series. */
#include "plot/data/table_data.h"
#include "plot/layout/text.h"

static bool is_drawn(const struct table_data *table, const struct table_column *column)
{
    const char *apart = table->stream == STREAM_DRAWS   ? "draw weight"
                        : table->stream == STREAM_TRACE ? "iteration"
                                                        : "";
    return !column->has_labels && !span_among(span_of(column->name), apart);
}

/* In quantile:0.1 the dot is a decimal point, so quantile:0 does not name it. */
static bool is_named(const struct table_column *column, struct span name)
{
    const struct span own = span_of(column->name);
    if (span_has(name, '~'))
        return name_covers(name, own) || name_covers(name, column->parts.quantity);
    if (span_equal(name, column->parts.quantity))
        return true;
    if (own.length <= name.length || !span_equal((struct span){own.text, name.length}, name))
        return span_equal(own, name);
    return own.text[name.length] == '.' || span_equal(name, column_stem(column));
}

/* The list was cut at each comma, but a condition runs on, as in median@celsius=10,volts=5. */
static struct span take_name(struct quantity_names names, size_t *q)
{
    struct span name = names.of[*q];
    while (span_has(name, '@') && *q + 1 < names.count && span_has(names.of[*q + 1], '=') &&
           !span_has(names.of[*q + 1], '@')) {
        ++*q;
        name = span_between(name.text, names.of[*q].text + names.of[*q].length);
    }
    return name;
}

static bool unknown_column(const struct table_data *table, struct span name, struct error *error)
{
    error_set(error, EXIT_USAGE, "the input has no quantity '%.*s'; use one of:", SPAN_SHOWN(name));
    for (size_t i = 0; i < table->count; i++)
        if (is_drawn(table, &table->of[i]))
            error_offer(error, table->of[i].name);
    return false;
}

bool select_columns(const struct table_data *table, struct quantity_names names, struct column_list *found,
                    struct error *error)
{
    const size_t rounds = names.count ? names.count : 1;
    *found = (struct column_list){arena_take(table->arena, rounds * table->count, sizeof *found->of), 0};
    for (size_t q = 0; q < rounds; q++) {
        const size_t before = found->count;
        const struct span name = names.count ? take_name(names, &q) : span_of("");
        for (const struct table_column *column = table->of; column < table->of + table->count; column++)
            if (is_drawn(table, column) && (names.count == 0 || is_named(column, name)))
                found->of[found->count++] = column;
        if (found->count == before)
            return names.count ? unknown_column(table, name, error)
                               : bad_data(error, "the input has no column of figures to draw");
    }
    return true;
}

/* A label that is only a number says little without its column's name, and the condition `all` nothing. */
static const char *name_of_row(struct column_list labels, size_t row, struct arena *arena)
{
    const char *name = "";
    for (size_t i = 0; i < labels.count; i++) {
        const struct span label = column_label(labels.of[i], row);
        if (label.length > 0 && !(strcmp(labels.of[i]->name, "at") == 0 && span_is(label, "all")))
            name = arena_printf(arena, "%s%s%s%s%s", name, *name ? ", " : "",
                                is_digit(label.text[0]) ? labels.of[i]->title : "",
                                is_digit(label.text[0]) ? " " : "", text_of_label(label, arena));
    }
    return name;
}

struct series series_by(const struct table_data *table, struct column_list labels)
{
    struct arena *arena = table->arena;
    struct series series = {.of_row = arena_zeroed(arena, table->rows, sizeof(size_t)),
                            .next_row = arena_take(arena, table->rows, sizeof(size_t))};
    double *key = arena_doubles(arena, labels.count);
    struct name_set keys = {0};
    for (size_t row = 0; labels.count > 0 && row < table->rows; row++) {
        for (size_t i = 0; i < labels.count; i++)
            key[i] = labels.of[i]->value[row];
        series.of_row[row] =
            name_set_add(&keys, (struct span){(const char *)key, labels.count * sizeof *key});
    }
    series.count = labels.count > 0 ? keys.count : 1;
    name_set_free(&keys);
    series.first_row = arena_take(arena, series.count, sizeof(size_t));
    series.rows = arena_zeroed(arena, series.count, sizeof(size_t));
    for (size_t row = table->rows; row-- > 0;) {
        const size_t s = series.of_row[row];
        series.next_row[row] = series.rows[s]++ > 0 ? series.first_row[s] : NO_ROW;
        series.first_row[s] = row;
    }
    series.name = arena_take(arena, series.count, sizeof *series.name);
    for (size_t s = 0; s < series.count; s++)
        series.name[s] = name_of_row(labels, series.first_row[s], arena);
    return series;
}

struct series series_by_all(const struct table_data *table, const char *but)
{
    struct column_list labels = {arena_take(table->arena, table->count, sizeof *labels.of), 0};
    for (const struct table_column *column = table->of; column < table->of + table->count; column++)
        if (column->labels.count > 1 && !span_among(span_of(column->name), but))
            labels.of[labels.count++] = column;
    return series_by(table, labels);
}
