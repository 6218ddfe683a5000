/* Kinds histogram and violin: the law of each quantity, from its draws. */
#include "bayes/sampling/draw_summary.h"
#include "num/logspace.h"
#include "num/vector.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

/* One quantity's draws, in order. */
struct cloud {
    double *value, *weight;
    size_t count;
    double total, effective; /* weight, and number */
    struct result summary;
    double quartile[3];
    double low, high; /* the range that is worth drawing */
};

static double quantile_of(const struct cloud *cloud, double p)
{
    return draws_quantile(cloud->value, cloud->weight, cloud->count, p);
}

/* A long tail would squeeze all the rest into one bar. */
static void choose_range(struct cloud *cloud)
{
    const double reach = 6 * (cloud->quartile[2] - cloud->quartile[0]), tail = cloud->count > 1000 ? 2e-4 : 0;
    cloud->low = smaller(larger(quantile_of(cloud, tail), cloud->quartile[0] - reach),
                         larger(cloud->summary.lower, -1e300));
    cloud->high = larger(smaller(quantile_of(cloud, 1 - tail), cloud->quartile[2] + reach),
                         smaller(cloud->summary.upper, 1e300));
    if (!(cloud->high - cloud->low > 1e-12 * fabs(cloud->high))) {
        const double margin = cloud->low == 0 ? 1 : 0.01 * fabs(cloud->low);
        cloud->low -= margin;
        cloud->high += margin;
    }
}

static bool gather(struct chart *chart, const struct table_column *column, struct cloud *cloud)
{
    const struct table_data *table = chart->table;
    const struct table_column *weights = table_data_find(table, "weight");
    *cloud = (struct cloud){.value = arena_doubles(chart->arena, table->rows),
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
            cloud->weight[cloud->count] = weight;
        cloud->value[cloud->count++] = column->value[row];
        cloud->total += weight;
        squares += weight * weight;
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s is NA in %zu rows, which are not drawn", column->name, missing);
    if (cloud->count > 0) {
        cloud->effective = square(cloud->total) / squares;
        draws_summarise(cloud->value, cloud->weight, cloud->count, &chart->request->confidence, true,
                        &(struct range)RANGE_REAL, &cloud->summary, chart->arena);
        for (int i = 0; i < 3; i++)
            cloud->quartile[i] = quantile_of(cloud, 0.25 * (i + 1));
    }
    if (cloud->count > 0 && isfinite(cloud->quartile[2] - cloud->quartile[0])) {
        choose_range(cloud);
        return true;
    }
    notes_add(&chart->notes, NOTE, "%s has too few finite draws with any weight to be drawn", column->name);
    chart->lacks_estimate = true;
    return false;
}

/* The share of all the draws that falls in each of so many equal bins over the range. */
static double *count_into_bins(struct chart *chart, const struct cloud *cloud,
                               const struct table_column *column, size_t bins)
{
    double *share = arena_zeroed(chart->arena, bins, sizeof *share), beyond = 0;
    for (size_t i = 0; i < cloud->count; i++) {
        const double place = (cloud->value[i] - cloud->low) / (cloud->high - cloud->low);
        double *bin = place >= 0 && place <= 1
                          ? &share[(size_t)smaller(place * (double)bins, (double)bins - 1)]
                          : &beyond;
        *bin += (cloud->weight ? cloud->weight[i] : 1) / cloud->total;
    }
    if (beyond >= 1e-3)
        figure_explain(&chart->figure, "%.2g%% of %s lies off the plot", 100 * beyond, column->title);
    return share;
}

static const char *interval_name(const struct chart *chart)
{
    return arena_printf(chart->arena, "%s HPD interval", chart->level);
}

static void draw_bars(struct chart *chart, struct panel *panel, struct cloud *cloud,
                      const struct table_column *column)
{
    const struct plot_request *request = chart->request;
    if (!(request->x.low >= cloud->high || request->x.high <= cloud->low)) {
        cloud->low = isnan(request->x.low) ? cloud->low : request->x.low;
        cloud->high = isnan(request->x.high) ? cloud->high : request->x.high;
    }
    const size_t bins = request->bins ? request->bins : (size_t)clamp(2 * cbrt(cloud->effective), 5, 50);
    const double *share = count_into_bins(chart, cloud, column, bins),
                 width = (cloud->high - cloud->low) / (double)bins;
    const double lower = cloud->summary.lower, upper = cloud->summary.upper,
                 top = 1.08 * vector_max(share, bins) / width;
    struct layer *inside = panel_layer(panel, (struct style){MARK_AREA, 0, 0}, interval_name(chart));
    struct layer *outside = panel_layer(panel, (struct style){MARK_BAND, COLOUR_BLACK, 0}, NULL);
    for (size_t i = 0; i < bins; i++) {
        const double left = cloud->low + (double)i * width, right = left + width;
        const double edge[] = {left, clamp(lower, left, right), clamp(upper, left, right), right};
        for (int part = 0; part < 3 && share[i] > 0; part++)
            if (edge[part + 1] > edge[part])
                layer_box(part == 1 ? inside : outside, edge[part], edge[part + 1], share[i] / width);
    }
    struct layer *mean = panel_layer(panel, (struct style){MARK_LINE, 1, 1}, "mean");
    layer_segment(mean, cloud->summary.estimate, 0, cloud->summary.estimate, top);
    mean->may_overflow = true;
    panel->title =
        arena_printf(chart->arena, "%s [%s, %s]", short_number(cloud->summary.estimate, 4, chart->arena),
                     short_number(lower, 4, chart->arena), short_number(upper, 4, chart->arena));
    panel->y.low = 0;
    panel->y.high = top;
}

static bool draw_histograms(struct chart *chart)
{
    struct column_list columns;
    if (!select_columns(chart->table, chart->request->quantities, &columns, chart->error) ||
        !chart_can_add(chart, columns.count, "choose some with -Q"))
        return false;
    chart->figure.title = "Posterior distribution";
    figure_explain(&chart->figure, "%zu %sdraws", chart->table->rows,
                   table_data_find(chart->table, "weight") ? "weighted " : "");
    figure_explain(&chart->figure, "the mean and the interval stand above each panel");
    for (size_t i = 0; i < columns.count; i++) {
        struct panel *panel = figure_panel(&chart->figure, columns.of[i]->title, "Density");
        struct cloud cloud;
        if (gather(chart, columns.of[i], &cloud))
            draw_bars(chart, panel, &cloud, columns.of[i]);
    }
    return true;
}

enum { VIOLIN_POINTS = 300 };

/* A normal kernel of Silverman's width. Near an end it is scaled up by the part that lies beyond. */
static double smooth(const struct cloud *cloud, const double *share, double *density)
{
    const double spread = smaller((cloud->quartile[2] - cloud->quartile[0]) / 1.34, cloud->summary.se);
    const double width =
        larger(1, 0.9 * spread * pow(cloud->effective, -0.2) / (cloud->high - cloud->low) * VIOLIN_POINTS);
    for (int i = 0; i < VIOLIN_POINTS; i++) {
        double sum = 0, within = 0;
        for (int j = 0; j < VIOLIN_POINTS; j++) {
            const double bell = exp(-square((i - j) / width) / 2);
            sum += bell * share[j];
            within += bell;
        }
        density[i] = sum / within;
    }
    return vector_max(density, VIOLIN_POINTS);
}

static void draw_violin(struct chart *chart, struct panel *panel, const struct table_column *column,
                        size_t place)
{
    struct cloud cloud;
    if (!gather(chart, column, &cloud))
        return;
    double density[VIOLIN_POINTS];
    const double x = (double)place,
                 widest = smooth(&cloud, count_into_bins(chart, &cloud, column, VIOLIN_POINTS), density);
    struct layer *body = panel_layer(panel, (struct style){MARK_AREA, (int)place, 0}, NULL);
    for (int step = 0; step < 2 * VIOLIN_POINTS; step++) {
        const int i = step < VIOLIN_POINTS ? step : 2 * VIOLIN_POINTS - 1 - step;
        layer_add(body, x + (step < VIOLIN_POINTS ? -0.38 : 0.38) * density[i] / widest,
                  cloud.low + (cloud.high - cloud.low) * (i + 0.5) / VIOLIN_POINTS);
    }
    layer_segment(panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_BLACK, 0}, interval_name(chart)),
                  x, cloud.summary.lower, x, cloud.summary.upper);
    layer_segment(panel_layer(panel, (struct style){MARK_THICK_LINE, COLOUR_GREY, 0}, "quartiles"), x,
                  cloud.quartile[0], x, cloud.quartile[2]);
    layer_add(panel_layer(panel, (struct style){MARK_POINTS, COLOUR_BLACK, 0}, "median"), x,
              cloud.quartile[1]);
}

/* A name less its group. The digits after the dot in quantile:0.1 are no group. */
static struct span stem_of(const struct table_column *column)
{
    const char *colon = strrchr(column->name, ':'), *dot = strchr(column->name, '.');
    if (dot && colon && colon < dot && is_digit(dot[-1]) && is_digit(dot[1]))
        dot = strchr(dot + 1, '.');
    return dot ? span_between(column->name, dot) : span_of(column->name);
}

/* One quantity's groups share a panel. */
static void draw_violin_panel(struct chart *chart, struct column_list *left)
{
    const struct span stem = stem_of(left->of[0]);
    struct panel *panel = figure_panel(&chart->figure, NULL, text_of_label(stem, chart->arena));
    size_t drawn = 0, kept = 0;
    for (size_t i = 0; i < left->count; i++)
        drawn += span_equal(stem_of(left->of[i]), stem);
    axis_of_names(&panel->x, drawn, chart->arena);
    for (size_t i = 0; i < left->count; i++) {
        const struct table_column *column = left->of[i];
        if (!span_equal(stem_of(column), stem)) {
            left->of[kept++] = column;
            continue;
        }
        if (column->name[stem.length]) {
            panel->x.tick[i - kept].text =
                text_of_label(span_of(column->name + stem.length + 1), chart->arena);
            panel->x.label = "Group";
        }
        draw_violin(chart, panel, column, i - kept);
    }
    left->count = kept;
}

static bool draw_violins(struct chart *chart)
{
    struct column_list left;
    if (!select_columns(chart->table, chart->request->quantities, &left, chart->error))
        return false;
    chart->figure.title = "Posterior distribution";
    while (left.count > 0) {
        if (!chart_can_add(chart, 1, "choose some with -Q"))
            return false;
        draw_violin_panel(chart, &left);
    }
    return true;
}

const struct plot_kind plot_histogram = {"histogram", STREAM_DRAWS, .draw = draw_histograms};
const struct plot_kind plot_violin = {"violin", STREAM_DRAWS, .draw = draw_violins};
