#include "plot/data/table_series.h"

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
    if (own.length <= name.length || !span_equal((struct span){own.text, name.length}, name))
        return span_equal(own, name);
    return own.text[name.length] == '.';
}

static bool unknown_column(const struct table_data *table, struct span name, struct error *error)
{
    error_set(error, EXIT_USAGE, "the input has no quantity '%.*s'; use one of:", SPAN_SHOWN(name));
    for (size_t i = 0; i < table->count; i++)
        if (is_drawn(table, &table->of[i]))
            error_offer(error, table->of[i].name);
    return false;
}

bool select_columns(const struct chart *chart, struct selection *selection, struct error *error)
{
    const struct plot_request *request = chart->request;
    const struct table_data *table = chart->table;
    const size_t rounds = request->quantities ? request->quantities : 1;
    *selection =
        (struct selection){arena_take(chart->arena, rounds * table->count, sizeof *selection->of), 0};
    for (size_t q = 0; q < rounds; q++) {
        const size_t before = selection->count;
        for (const struct table_column *column = table->of; column < table->of + table->count; column++)
            if (is_drawn(table, column) &&
                (request->quantities == 0 || is_named(column, request->quantity[q])))
                selection->of[selection->count++] = column;
        if (selection->count == before)
            return request->quantities ? unknown_column(table, request->quantity[q], error)
                                       : bad_data(error, "the input has no column of figures to draw");
    }
    return true;
}

const char *column_title(const struct chart *chart, const struct table_column *column)
{
    return text_of_label(span_of(column->name), chart->arena);
}

static bool tells_apart(const struct table_column *column, const char *but)
{
    return column->has_labels && column->labels.count > 1 && !span_among(span_of(column->name), but);
}

/* A label that is only a number says little without its column's name. */
static const char *name_of_row(const struct chart *chart, size_t row, const char *but)
{
    const char *name = "";
    for (const struct table_column *column = chart->table->of;
         column < chart->table->of + chart->table->count; column++) {
        const struct span label = tells_apart(column, but) ? column_label(column, row) : span_of("");
        if (label.length > 0)
            name = arena_printf(chart->arena, "%s%s%s%s%s", name, *name ? ", " : "",
                                is_digit(label.text[0]) ? column_title(chart, column) : "",
                                is_digit(label.text[0]) ? " " : "", text_of_label(label, chart->arena));
    }
    return name;
}

struct series series_of(const struct chart *chart, const char *but)
{
    const struct table_data *table = chart->table;
    struct series series = {0, arena_take(chart->arena, table->rows, sizeof(size_t)),
                            arena_take(chart->arena, table->rows, sizeof(size_t)), NULL};
    const double **label = arena_take(chart->arena, table->count, sizeof *label);
    double *key = arena_doubles(chart->arena, table->count);
    size_t labels = 0;
    for (size_t i = 0; i < table->count; i++)
        if (tells_apart(&table->of[i], but))
            label[labels++] = table->of[i].value;
    struct name_set keys = {0};
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t i = 0; i < labels; i++)
            key[i] = label[i][row];
        series.of_row[row] =
            labels ? name_set_add(&keys, (struct span){(const char *)key, labels * sizeof *key}) : 0;
        if (series.of_row[row] == series.count)
            series.first_row[series.count++] = row;
    }
    name_set_free(&keys);
    series.name = arena_take(chart->arena, series.count, sizeof *series.name);
    for (size_t i = 0; i < series.count; i++)
        series.name[i] = name_of_row(chart, series.first_row[i], but);
    return series;
}

struct series series_by(const struct chart *chart, const struct table_column *column)
{
    const size_t rows = chart->table->rows, count = column->labels.count;
    const struct series series = {count, arena_take(chart->arena, rows, sizeof(size_t)),
                                  arena_take(chart->arena, count, sizeof(size_t)), NULL};
    for (size_t row = rows; row-- > 0;) {
        series.of_row[row] = (size_t)column->value[row];
        series.first_row[series.of_row[row]] = row;
    }
    return series;
}
