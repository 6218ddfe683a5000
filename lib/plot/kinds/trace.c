/* Kinds trace and convergence: each quantity against the number of the draw, or of the iteration. */
#include "plot/kinds/kinds.h"

enum { BUCKETS = 700, MOST_SERIES = 256, MOST_MARKED = 40 };

/* A stretch of one series' rows, of which only the lowest and the highest can be seen. */
struct bucket {
    struct layer *line;
    size_t rows, length, filled;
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

static void draw_column(struct chart *chart, struct panel *panel, const struct series *series,
                        const struct table_column *column)
{
    const struct axis_request *shown = &chart->request->x;
    const bool are_draws = chart->table->stream == STREAM_DRAWS;
    const struct table_column *counter = table_data_find(chart->table, are_draws ? "draw" : "iteration");
    struct bucket bucket[MOST_SERIES] = {0};
    size_t missing = 0;
    for (size_t row = 0; row < chart->table->rows; row++)
        bucket[series->of_row[row]].rows +=
            !(counter->value[row] < shown->low || counter->value[row] > shown->high);
    for (size_t s = 0; s < series->count; s++) {
        bucket[s].line =
            panel_layer(panel, (struct style){are_draws ? MARK_FAINT_LINE : MARK_LINE, (int)s, 0},
                        series->count > 1 ? series->name[s] : NULL);
        bucket[s].length = bucket[s].rows / BUCKETS + 1;
    }
    for (size_t row = 0; row < chart->table->rows; row++)
        if (!isfinite(column->value[row]))
            missing++;
        else if (!(counter->value[row] < shown->low || counter->value[row] > shown->high))
            fill_bucket(&bucket[series->of_row[row]],
                        (struct vertex){counter->value[row], column->value[row], 0});
    for (size_t s = 0; s < series->count; s++) {
        empty_bucket(&bucket[s]);
        struct layer *marks = panel_layer(panel, (struct style){MARK_POINTS, (int)s, 0}, NULL);
        for (size_t i = 0; bucket[s].rows <= MOST_MARKED && i < bucket[s].line->count; i++)
            layer_add(marks, bucket[s].line->vertex[i].x, bucket[s].line->vertex[i].y);
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s is infinite or NA in %zu rows, which are not drawn", column->name,
                  missing);
}

static bool draw(struct chart *chart)
{
    const bool are_draws = chart->table->stream == STREAM_DRAWS;
    struct column_list columns;
    if (!select_columns(chart->table, chart->request->quantities, &columns, chart->error) ||
        !chart_can_add(chart, columns.count, "choose some with -Q"))
        return false;
    chart->figure.title = are_draws ? "Trace of the draws" : "Convergence of the estimates";
    chart->figure.stacked = true;
    if (are_draws && table_data_find(chart->table, "weight"))
        figure_explain(&chart->figure, "their weights are not shown");
    const struct series series = series_by_all(chart->table, "");
    if (series.count > MOST_SERIES)
        return bad_usage(chart->error, "%zu lines are too many for one plot; the limit is %d", series.count,
                         MOST_SERIES);
    for (size_t i = 0; i < columns.count; i++) {
        const struct table_column *column = columns.of[i];
        struct panel *panel = figure_panel(&chart->figure, are_draws ? "Draw" : "Iteration",
                                           strcmp(column->name, "loglik") ? column->title : "Log-likelihood");
        panel->x.kind = AXIS_WHOLE;
        draw_column(chart, panel, &series, column);
    }
    return true;
}

const struct plot_kind plot_trace = {"trace", STREAM_DRAWS, .draw = draw};
const struct plot_kind plot_convergence = {"convergence", STREAM_TRACE, .draw = draw};
