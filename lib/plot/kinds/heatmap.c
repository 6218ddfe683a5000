/* Kind heatmap. A matrix's elements have different units, so each is coloured by its share of the root
 * of the two diagonal ones: for a covariance, the correlation. */
#include "num/logspace.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

enum { MOST_NUMBERED = 8, MOST_SIDE = 60, ROOM_FOR_NAMES = 60 };

/* The rows and columns of one matrix, in the same order. */
struct square {
    const struct table_column *column[MOST_SIDE];
    size_t row[MOST_SIDE];
    size_t side;
};

static bool find_square(const struct chart *chart, const struct series *series, size_t matrix,
                        struct square *square)
{
    const struct table_column *quantity = table_data_find(chart->table, "quantity");
    square->side = 0;
    for (size_t i = 0; i < chart->columns.count; i++) {
        const struct table_column *column = chart->columns.of[i];
        for (size_t row = series->first_row[matrix], found = 0; row != NO_ROW; row = series->next_row[row]) {
            if (!span_is(column_label(quantity, row), column->name))
                continue;
            if (found++ > 0)
                return bad_data(chart->error, "a matrix has two rows for %.60s; draw one matrix at a time",
                                column->name);
            if (square->side == MOST_SIDE)
                return bad_usage(chart->error,
                                 "a matrix of over %d rows is too large to draw; choose some with -Q",
                                 MOST_SIDE);
            square->column[square->side] = column;
            square->row[square->side++] = row;
        }
    }
    return (square->side > 0 && (series->count > 1 || square->side == chart->columns.count)) ||
           bad_data(chart->error, "the matrix lacks a row for some column; was the file cut short?");
}

static double element(const struct square *square, size_t i, size_t j)
{
    return square->column[j]->value[square->row[i]];
}

static double shade_of(const struct square *square, size_t i, size_t j)
{
    return element(square, i, j) / sqrt(fabs(element(square, i, i))) / sqrt(fabs(element(square, j, j)));
}

/* Coefficients' names may be too long to stand side by side. Then the columns have only the rows' numbers. */
static void name_axes(struct panel *panel, const struct square *square, struct arena *arena)
{
    const size_t side = square->side;
    bool is_crowded = false;
    for (size_t i = 0; i < side; i++) {
        const char *title = square->column[i]->title;
        is_crowded = is_crowded || (strchr(title, '~') && side * text_width(title) > ROOM_FOR_NAMES);
    }
    axis_of_names(&panel->x, side, arena);
    axis_of_names(&panel->y, side, arena);
    for (size_t i = 0; i < side; i++) {
        const char *title = square->column[i]->title;
        panel->x.tick[i].text = is_crowded ? arena_printf(arena, "%zu", i + 1) : title;
        panel->y.tick[side - 1 - i].text = is_crowded ? arena_printf(arena, "%s (%zu)", title, i + 1) : title;
    }
}

static void draw_square(struct chart *chart, struct panel *panel, const struct square *square)
{
    const size_t side = square->side;
    struct layer *cells = panel_layer(panel, (struct style){MARK_CELLS, 0, 0}, NULL);
    name_axes(panel, square, chart->arena);
    for (size_t i = 0; i < side; i++)
        for (size_t j = 0; j < side; j++)
            if (!isnan(shade_of(square, i, j))) {
                layer_add(cells, (double)j, (double)(side - 1 - i));
                cells->vertex[cells->count - 1].shade = clamp(shade_of(square, i, j), -1, 1);
            }
    for (size_t i = side; side <= MOST_NUMBERED && i-- > 0;)
        for (size_t j = side; j-- > 0;) {
            const struct style style = {MARK_TEXT,
                                        fabs(shade_of(square, i, j)) > 0.65 ? COLOUR_WHITE : COLOUR_BLACK, 0};
            const char *text = short_number(element(square, i, j), side > 5 ? 3 : 4, chart->arena);
            layer_add(panel_layer(panel, style, text), (double)j, (double)(side - 1 - i));
        }
}

static bool draw(struct chart *chart)
{
    const struct series series = series_by_all(chart->table, "quantity");
    if (!chart_can_add(chart, series.count, "draw fewer groups at a time"))
        return false;
    chart->figure.title = "Matrix of the parameters";
    figure_explain(&chart->figure, "shaded as if scaled to have 1 on the diagonal");
    for (size_t matrix = 0; matrix < series.count; matrix++) {
        struct square square;
        if (!find_square(chart, &series, matrix, &square))
            return false;
        struct panel *panel = figure_panel(&chart->figure, NULL, NULL);
        panel->title = series.name[matrix];
        draw_square(chart, panel, &square);
    }
    return true;
}

const struct plot_kind plot_heatmap = {"heatmap", STREAM_MATRIX, NAMES_OF_COLUMNS, false, draw};
