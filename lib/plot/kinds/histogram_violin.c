/* Kinds histogram and violin: the law of each quantity, from its draws. */
#include "base/key_value.h"
#include "bayes/sampling/draw_summary.h"
#include "num/logspace.h"
#include "num/vector.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

/* One quantity's draws, in order. */
struct sorted_draws {
    const struct table_column *column;
    double *value, *weight;
    size_t count;
    double total, effective; /* weight, and number */
    struct result summary;
    double quartile[3];
    double low, high; /* the range that is worth drawing */
};

static double quantile_of(const struct sorted_draws *draws, double p)
{
    return draws_quantile(draws->value, draws->weight, draws->count, p);
}

/* A long tail would squeeze all the rest into one bar. */
static void choose_range(struct sorted_draws *draws)
{
    const double farthest = 6 * (draws->quartile[2] - draws->quartile[0]),
                 tail = draws->count > 1000 ? 2e-4 : 0;
    draws->low = smaller(larger(quantile_of(draws, tail), draws->quartile[0] - farthest),
                         larger(draws->summary.lower, -1e300));
    draws->high = larger(smaller(quantile_of(draws, 1 - tail), draws->quartile[2] + farthest),
                         smaller(draws->summary.upper, 1e300));
    if (!(draws->high - draws->low > 1e-12 * fabs(draws->high))) {
        const double margin = draws->low == 0 ? 1 : 0.01 * fabs(draws->low);
        draws->low -= margin;
        draws->high += margin;
    }
}

static bool sort_draws(struct chart *chart, const struct table_column *column, struct sorted_draws *draws)
{
    const struct table_data *table = chart->table;
    const struct table_column *weights = table_data_find(table, "weight");
    *draws = (struct sorted_draws){column, .value = arena_doubles(chart->arena, table->rows),
                                   .weight = weights ? arena_doubles(chart->arena, table->rows) : NULL};
    const double heaviest = weights ? vector_max(weights->value, table->rows) : 1;
    double squares = 0;
    size_t missing = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double weight = weights ? weights->value[row] / heaviest : 1;
        missing += isnan(column->value[row]) != 0;
        if (isnan(column->value[row]) || !(weight > 0))
            continue;
        if (weights)
            draws->weight[draws->count] = weight;
        draws->value[draws->count++] = column->value[row];
        draws->total += weight;
        squares += weight * weight;
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s is NA in %zu rows, which are not drawn", column->name, missing);
    if (draws->count > 0) {
        draws->effective = square(draws->total) / squares;
        draws_summarise(draws->value, draws->weight, draws->count, &chart->request->confidence, true,
                        &(struct range)RANGE_REAL, &draws->summary, chart->arena);
        for (int i = 0; i < 3; i++)
            draws->quartile[i] = quantile_of(draws, 0.25 * (i + 1));
    }
    if (draws->count > 0 && isfinite(draws->quartile[2] - draws->quartile[0])) {
        choose_range(draws);
        return true;
    }
    notes_add(&chart->notes, NOTE, "%s has too few finite draws with any weight to be drawn", column->name);
    chart->lacks_estimate = true;
    return false;
}

/* The share of all the draws that falls in each of so many equal bins over the range. */
static double *count_into_bins(struct chart *chart, const struct sorted_draws *draws, size_t bins)
{
    double *share = arena_zeroed(chart->arena, bins, sizeof *share), beyond = 0;
    for (size_t i = 0; i < draws->count; i++) {
        const double place = (draws->value[i] - draws->low) / (draws->high - draws->low);
        double *bin = place >= 0 && place <= 1
                          ? &share[(size_t)smaller(place * (double)bins, (double)bins - 1)]
                          : &beyond;
        *bin += (draws->weight ? draws->weight[i] : 1) / draws->total;
    }
    if (beyond >= 1e-3)
        figure_explain(&chart->figure, "%.2g%% of %s lies off the plot", 100 * beyond, draws->column->title);
    return share;
}

static const char *interval_name(const struct chart *chart)
{
    return arena_printf(chart->arena, "%s HPD interval", chart->level);
}

static void draw_bars(struct chart *chart, struct panel *panel, struct sorted_draws *draws)
{
    const struct plot_request *request = chart->request;
    if (!(request->x.low >= draws->high || request->x.high <= draws->low)) {
        draws->low = isnan(request->x.low) ? draws->low : request->x.low;
        draws->high = isnan(request->x.high) ? draws->high : request->x.high;
    }
    const size_t bins = request->bins ? request->bins : (size_t)clamp(2 * cbrt(draws->effective), 5, 50);
    const double *share = count_into_bins(chart, draws, bins),
                 width = (draws->high - draws->low) / (double)bins;
    const double lower = draws->summary.lower, upper = draws->summary.upper,
                 top = 1.08 * vector_max(share, bins) / width;
    struct layer *inside = panel_layer(panel, (struct style){MARK_AREA, 0, 0}, interval_name(chart));
    struct layer *outside = panel_layer(panel, (struct style){MARK_BAND, COLOUR_BLACK, 0}, NULL);
    for (size_t i = 0; i < bins; i++) {
        const double left = draws->low + (double)i * width, right = left + width;
        const double edge[] = {left, clamp(lower, left, right), clamp(upper, left, right), right};
        for (int part = 0; part < 3 && share[i] > 0; part++)
            if (edge[part + 1] > edge[part])
                layer_box(part == 1 ? inside : outside, edge[part], edge[part + 1], share[i] / width);
    }
    struct layer *mean = panel_layer(panel, (struct style){MARK_LINE, 1, 1}, "mean");
    layer_segment(mean, draws->summary.estimate, 0, draws->summary.estimate, top);
    mean->may_overflow = true;
    panel->title =
        arena_printf(chart->arena, "%s [%s, %s]", short_number(draws->summary.estimate, 4, chart->arena),
                     short_number(lower, 4, chart->arena), short_number(upper, 4, chart->arena));
    panel->y.low = 0;
    panel->y.high = top;
}

static bool draw_histograms(struct chart *chart)
{
    if (!chart_can_add(chart, chart->columns.count, "choose some with -Q"))
        return false;
    chart->figure.title = "Posterior distribution";
    figure_explain(&chart->figure, "%zu %sdraws", chart->table->rows,
                   table_data_find(chart->table, "weight") ? "weighted " : "");
    figure_explain(&chart->figure, "the mean and the interval stand above each panel");
    for (size_t i = 0; i < chart->columns.count; i++) {
        struct panel *panel = figure_panel(&chart->figure, chart->columns.of[i]->title, "Density");
        struct sorted_draws draws;
        if (sort_draws(chart, chart->columns.of[i], &draws))
            draw_bars(chart, panel, &draws);
    }
    return true;
}

enum { VIOLIN_POINTS = 300 };

/* A normal kernel of Silverman's width. Near an end it is scaled up by the part that lies beyond. */
static double smooth(const struct sorted_draws *draws, const double *share, double *density)
{
    const double spread = smaller((draws->quartile[2] - draws->quartile[0]) / 1.34, draws->summary.se);
    const double width =
        larger(1, 0.9 * spread * pow(draws->effective, -0.2) / (draws->high - draws->low) * VIOLIN_POINTS);
    for (int i = 0; i < VIOLIN_POINTS; i++) {
        double sum = 0, within = 0;
        for (int j = 0; j < VIOLIN_POINTS; j++) {
            const double kernel = exp(-square((i - j) / width) / 2);
            sum += kernel * share[j];
            within += kernel;
        }
        density[i] = sum / within;
    }
    return vector_max(density, VIOLIN_POINTS);
}

static void draw_violin(struct chart *chart, struct panel *panel, const struct table_column *column,
                        size_t place)
{
    struct sorted_draws draws;
    if (!sort_draws(chart, column, &draws))
        return;
    double density[VIOLIN_POINTS];
    const double x = (double)place,
                 widest = smooth(&draws, count_into_bins(chart, &draws, VIOLIN_POINTS), density);
    struct layer *body = panel_layer(panel, (struct style){MARK_AREA, (int)place, 0}, NULL);
    for (int j = 0; j < 2 * VIOLIN_POINTS; j++) {
        const int i = j < VIOLIN_POINTS ? j : 2 * VIOLIN_POINTS - 1 - j;
        layer_add(body, x + (j < VIOLIN_POINTS ? -0.38 : 0.38) * density[i] / widest,
                  draws.low + (draws.high - draws.low) * (i + 0.5) / VIOLIN_POINTS);
    }
    layer_segment(panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_BLACK, 0}, interval_name(chart)),
                  x, draws.summary.lower, x, draws.summary.upper);
    layer_segment(panel_layer(panel, (struct style){MARK_THICK_LINE, COLOUR_GREY, 0}, "quartiles"), x,
                  draws.quartile[0], x, draws.quartile[2]);
    layer_add(panel_layer(panel, (struct style){MARK_POINTS, COLOUR_BLACK, 0}, "median"), x,
              draws.quartile[1]);
}

static const char *joined(const char *list, struct span item, struct arena *arena)
{
    return arena_printf(arena, "%s%s%s", list ? list : "", list && *list ? ", " : "",
                        text_of_label(item, arena));
}

static struct key_value setting_of(const struct table_column *column, size_t number)
{
    struct span rest = column->parts.condition;
    struct key_value setting = key_value_take(&rest);
    while (number-- > 0)
        setting = rest.text ? key_value_take(&rest) : (struct key_value){0};
    return setting;
}

/* There is little room under a violin, so it gets only the values that differ. The axis has their names, and
 * the title the rest. */
static void name_violins(struct panel *panel, struct column_list own, struct arena *arena)
{
    axis_of_names(&panel->x, own.count, arena);
    for (size_t i = 0; i < own.count; i++)
        if (own.of[i]->parts.group.length > 0) {
            panel->x.tick[i].text = text_of_label(own.of[i]->parts.group, arena);
            panel->x.label = "Group";
        }
    for (size_t i = 0; i < own.count; i++)
        if (own.of[i]->parts.cause.length > 0)
            panel->x.tick[i].text = joined(panel->x.tick[i].text, own.of[i]->parts.cause, arena);
    if (own.of[0]->parts.cause.length > 0)
        panel->x.label = panel->x.label ? "Group, cause" : "Cause";
    struct key_value first;
    for (size_t number = 0; (first = setting_of(own.of[0], number)).value.text; number++) {
        bool differs = false;
        for (size_t i = 1; i < own.count; i++)
            differs = differs || !span_equal(setting_of(own.of[i], number).whole, first.whole);
        if (!differs) {
            panel->title = joined(panel->title, first.whole, arena);
            continue;
        }
        panel->x.label = joined(panel->x.label, first.key, arena);
        for (size_t i = 0; i < own.count; i++) {
            const struct key_value setting = setting_of(own.of[i], number);
            panel->x.tick[i].text =
                joined(panel->x.tick[i].text,
                       span_equal(setting.key, first.key) ? setting.value : setting.whole, arena);
        }
    }
}

/* Draws the groups and conditions of the first quantity that is left, and takes them off the list. */
static void draw_violin_panel(struct chart *chart, struct column_list *left)
{
    const struct span quantity = left->of[0]->parts.quantity;
    struct column_list own = {arena_take(chart->arena, left->count, sizeof *own.of), 0};
    for (size_t i = 0; i < left->count; i++)
        if (span_equal(left->of[i]->parts.quantity, quantity))
            own.of[own.count++] = left->of[i];
        else
            left->of[i - own.count] = left->of[i];
    left->count -= own.count;
    struct panel *panel = figure_panel(&chart->figure, NULL, text_of_label(quantity, chart->arena));
    name_violins(panel, own, chart->arena);
    for (size_t i = 0; i < own.count; i++)
        draw_violin(chart, panel, own.of[i], i);
}

static bool draw_violins(struct chart *chart)
{
    chart->figure.title = "Posterior distribution";
    for (struct column_list left = chart->columns; left.count > 0;) {
        if (!chart_can_add(chart, 1, "choose some with -Q"))
            return false;
        draw_violin_panel(chart, &left);
    }
    return true;
}

const struct plot_kind plot_histogram = {"histogram", STREAM_DRAWS, NAMES_OF_COLUMNS, false, draw_histograms};
const struct plot_kind plot_violin = {"violin", STREAM_DRAWS, NAMES_OF_COLUMNS, false, draw_violins};
