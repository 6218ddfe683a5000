/* Kinds trace and convergence: each quantity against the number of the draw, or of the iteration. */
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

enum { BUCKETS = 700, MOST_SERIES = 256, MOST_MARKED = 40 };

/* A stretch of one series' rows, of which only the lowest and the highest can be seen. */
struct bucket {
    struct layer *line;
    size_t length, filled;
    struct vertex low, high;
};

static void empty_bucket(struct bucket *bucket)
{
    const bool rises = bucket->low.x <= bucket->high.x;
    const struct vertex first = rises ? bucket->low : bucket->high,
                        second = rises ? bucket->high : bucket->low;
    if (bucket->filled > 0)
        layer_add(bucket->line, first.x, first.y);
    if (bucket->filled > 1)
        layer_add(bucket->line, second.x, second.y);
    bucket->filled = 0;
}

static void fill_bucket(struct bucket *bucket, struct vertex vertex)
{
    if (bucket->filled == 0 || vertex.y < bucket->low.y)
        bucket->low = vertex;
    if (bucket->filled == 0 || vertex.y >= bucket->high.y)
        bucket->high = vertex;
    if (++bucket->filled == bucket->length)
        empty_bucket(bucket);
}

static bool is_shown(const struct chart *chart, double x)
{
    return !(x < chart->request->x.low || x > chart->request->x.high);
}

static void draw_column(struct chart *chart, struct panel *panel, const struct series *series,
                        const struct table_column *column)
{
    const bool are_draws = chart->table->stream == STREAM_DRAWS;
    const double *x = table_data_find(chart->table, are_draws ? "draw" : "iteration")->value;
    size_t missing = 0;
    for (size_t s = 0; s < series->count; s++) {
        size_t shown = 0;
        for (size_t row = series->first_row[s]; row != NO_ROW; row = series->next_row[row])
            shown += is_shown(chart, x[row]);
        const struct style style = {are_draws ? MARK_FAINT_LINE : MARK_LINE, (int)s, 0};
        struct layer *line = panel_layer(panel, style, series->count > 1 ? series->name[s] : NULL);
        struct bucket bucket = {line, .length = shown / BUCKETS + 1};
        for (size_t row = series->first_row[s]; row != NO_ROW; row = series->next_row[row])
            if (!isfinite(column->value[row]))
                missing++;
            else if (is_shown(chart, x[row]))
                fill_bucket(&bucket, (struct vertex){x[row], column->value[row], 0});
        empty_bucket(&bucket);
        struct layer *marks = panel_layer(panel, (struct style){MARK_POINTS, (int)s, 0}, NULL);
        for (size_t i = 0; shown <= MOST_MARKED && i < line->count; i++)
            layer_add(marks, line->vertex[i].x, line->vertex[i].y);
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s is infinite or NA in %zu rows, which are not drawn", column->name,
                  missing);
}

static bool draw(struct chart *chart)
{
    const bool are_draws = chart->table->stream == STREAM_DRAWS;
    if (!chart_can_add(chart, chart->columns.count, "choose some with -Q"))
        return false;
    chart->figure.title = are_draws ? "Trace of the draws" : "Convergence of the estimates";
    chart->figure.stacked = true;
    if (are_draws && table_data_find(chart->table, "weight"))
        figure_explain(&chart->figure, "their weights are not shown");
    const struct series series = series_by_all(chart->table, "");
    if (series.count > MOST_SERIES)
        return bad_usage(chart->error, "%zu lines are too many for one plot; the limit is %d", series.count,
                         MOST_SERIES);
    for (size_t i = 0; i < chart->columns.count; i++) {
        const struct table_column *column = chart->columns.of[i];
        const char *name = text_of_label(column_stem(column), chart->arena);
        struct panel *panel = figure_panel(&chart->figure, are_draws ? "Draw" : "Iteration",
                                           strcmp(column->name, "loglik") ? name : "Log-likelihood");
        if (column->parts.condition.length > 0)
            panel->title = text_of_label(column->parts.condition, chart->arena);
        panel->x.kind = AXIS_WHOLE;
        draw_column(chart, panel, &series, column);
    }
    return true;
}

const struct plot_kind plot_trace = {"trace", STREAM_DRAWS, NAMES_OF_COLUMNS, false, draw};
const struct plot_kind plot_convergence = {"convergence", STREAM_TRACE, NAMES_OF_COLUMNS, false, draw};
