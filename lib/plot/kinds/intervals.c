/* Kind intervals: a panel for each quantity, with a row for each result, or a column for each replicate. */
#include "base/number_text.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

enum { MOST_ROWS_IN_PANEL = 100 };

struct results {
    struct chart *chart;
    const struct table_column *quantity, *method, *rep, *flag, *estimate, *spread, *lower, *upper, *truth;
    struct series panels, lines;
};

struct entry {
    double estimate, lower, upper, truth;
    struct span flag; /* empty if it is ok */
};

static struct entry entry_at(const struct results *results, size_t row)
{
    const double estimate = column_value(results->estimate, row), spread = column_value(results->spread, row);
    const struct span flag = column_label(results->flag, row);
    return (struct entry){estimate, results->spread ? estimate - spread : column_value(results->lower, row),
                          results->spread ? estimate + spread : column_value(results->upper, row),
                          column_value(results->truth, row), span_is(flag, "ok") ? span_of("") : flag};
}

static struct layer *draw_entry(struct chart *chart, struct panel *panel, const struct entry *entry,
                                double place, bool upright, int colour)
{
    struct layer *bar =
        panel_layer(panel, (struct style){upright ? MARK_THIN_LINE : MARK_LINE, colour, 0}, NULL);
    struct layer *point = panel_layer(panel, (struct style){MARK_POINTS, colour, 0}, NULL);
    if (upright)
        layer_segment(bar, place, entry->lower, place, entry->upper);
    else
        layer_segment(bar, entry->lower, place, entry->upper, place);
    if (isfinite(entry->estimate))
        layer_add(point, upright ? place : entry->estimate, upright ? entry->estimate : place);
    if (isinf(entry->lower) || isinf(entry->upper))
        figure_explain(&chart->figure, "a bar that meets the frame has no end");
    return bar;
}

static struct layer *truth_layer(struct panel *panel)
{
    return panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_GREY, 1}, "true value");
}

static const char *line_name(const struct results *results, size_t row, const struct entry *entry)
{
    struct arena *arena = results->chart->arena;
    const char *name = results->lines.name[results->lines.of_row[row]];
    if (!*name)
        name = text_of_label(column_label(results->method, row), arena);
    name = text_shortened(name, 32, arena);
    return entry->flag.length ? arena_printf(arena, "%s (%s)", name, text_of_label(entry->flag, arena))
                              : name;
}

static bool draw_rows(const struct results *results, struct panel *panel, size_t series)
{
    struct chart *chart = results->chart;
    size_t count = 0;
    for (size_t row = 0; row < chart->table->rows; row++)
        count += results->panels.of_row[row] == series;
    if (count > MOST_ROWS_IN_PANEL)
        return bad_usage(chart->error, "%zu results for one quantity are too many to draw; the limit is %d",
                         count, MOST_ROWS_IN_PANEL);
    axis_of_names(&panel->y, count, chart->arena);
    struct layer *truth = truth_layer(panel);
    for (size_t row = 0; row < chart->table->rows; row++) {
        if (results->panels.of_row[row] != series)
            continue;
        const struct entry entry = entry_at(results, row);
        const double place = (double)--count, method = column_value(results->method, row);
        panel->y.tick[count].text = line_name(results, row, &entry);
        draw_entry(chart, panel, &entry, place, false, isnan(method) ? 0 : (int)method);
        if (isfinite(entry.truth))
            layer_segment(truth, entry.truth, place - 0.5, entry.truth, place + 0.5);
    }
    return true;
}

static void draw_replicates(const struct results *results, struct panel *panel, size_t series)
{
    struct chart *chart = results->chart;
    struct layer *truth = truth_layer(panel);
    size_t missing = 0;
    panel->x.kind = AXIS_WHOLE;
    for (size_t row = 0; row < chart->table->rows; row++) {
        if (results->panels.of_row[row] != series)
            continue;
        const struct entry entry = entry_at(results, row);
        const bool misses = !results->spread && (entry.truth < entry.lower || entry.truth > entry.upper);
        double rep = NAN;
        number_read(column_label(results->rep, row), &rep);
        struct layer *bar = draw_entry(chart, panel, &entry, rep, true, misses);
        bar->name = misses ? "misses the true value" : NULL;
        if (isfinite(entry.truth))
            layer_add(truth, rep, entry.truth);
        missing += isfinite(entry.estimate) == 0;
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s: %zu replicates have no finite estimate", panel->y.label, missing);
}

static bool is_wanted(const struct plot_request *request, struct span quantity, bool is_only)
{
    for (size_t i = 0; i < request->quantities.count; i++)
        if (span_equal(request->quantities.of[i], quantity))
            return true;
    return request->quantities.count == 0 && (is_only || !span_is(quantity, "loglik"));
}

static bool check_quantities(const struct chart *chart, const struct name_set *known)
{
    const struct plot_request *request = chart->request;
    for (size_t i = 0; i < request->quantities.count; i++)
        if (name_set_find(known, request->quantities.of[i]) == known->count) {
            error_set(chart->error, EXIT_USAGE,
                      "the input has no quantity '%.*s'; use one of:", SPAN_SHOWN(request->quantities.of[i]));
            for (size_t j = 0; j < known->count; j++)
                error_append(chart->error, "%s %.*s", j ? "," : "", SPAN_SHOWN(name_set_get(known, j)));
            return false;
        }
    return true;
}

static struct results results_of(struct chart *chart)
{
    const struct table_data *table = chart->table;
    const bool is_summary = table->stream == STREAM_SUMMARY;
    struct results results = {.chart = chart,
                              .quantity = table_data_find(table, "quantity"),
                              .method = table_data_find(table, "method"),
                              .rep = table_data_find(table, "rep"),
                              .flag = table_data_find(table, "flag"),
                              .estimate = table_data_find(table, is_summary ? "mean" : "estimate"),
                              .lower = table_data_find(table, "lower"),
                              .upper = table_data_find(table, "upper"),
                              .truth = table_data_find(table, "truth")};
    if (!results.lower || !results.upper)
        results.spread = table_data_find(table, is_summary ? "sd" : "se");
    if (results.rep && results.rep->labels.count < 2)
        results.rep = NULL;
    if (results.rep) {
        results.panels = series_by_all(chart->table, "rep flag");
    } else {
        results.panels = series_by(table, (struct column_list){&results.quantity, 1});
        results.lines = series_by_all(chart->table, "quantity flag");
    }
    return results;
}

static void write_headings(struct chart *chart, const struct results *results)
{
    const bool is_summary = chart->table->stream == STREAM_SUMMARY;
    chart->figure.stacked = true;
    chart->figure.title = is_summary                         ? "Estimates over the replicates"
                          : results->lower && results->upper ? "Estimates and intervals"
                                                             : "Estimates";
    if (results->spread)
        figure_explain(&chart->figure, is_summary ? "mean, and one standard deviation each way"
                                                  : "bars reach one standard error each way");
    if (chart->table->rows_left_out > 0) {
        figure_explain(&chart->figure, "the first %d replicates", MOST_REPLICATES_SHOWN);
        notes_add(&chart->notes, NOTE,
                  "only the first %d replicates are drawn, which leaves out %zu rows; "
                  "censor-summary takes in them all",
                  MOST_REPLICATES_SHOWN, chart->table->rows_left_out);
    }
}

static bool draw(struct chart *chart)
{
    const struct results results = results_of(chart);
    if (!results.estimate)
        return bad_data(chart->error, "the input has no column 'mean' to draw");
    if (!check_quantities(chart, &results.quantity->labels))
        return false;
    write_headings(chart, &results);
    for (size_t s = 0; s < results.panels.count; s++) {
        const size_t row = results.panels.first_row[s];
        const struct span quantity = column_label(results.quantity, row);
        if (!is_wanted(chart->request, quantity, results.quantity->labels.count == 1))
            continue;
        if (!chart_can_add(chart, 1, "choose some with -Q"))
            return false;
        const char *name = text_of_label(quantity, chart->arena);
        struct panel *panel =
            figure_panel(&chart->figure, results.rep ? "Replicate" : name, results.rep ? name : NULL);
        if (results.rep) {
            panel->title = strcmp(results.panels.name[s], name) ? results.panels.name[s] : NULL;
            draw_replicates(&results, panel, s);
        } else if (!draw_rows(&results, panel, s)) {
            return false;
        }
    }
    return true;
}

const struct plot_kind plot_intervals = {"intervals", STREAM_RESULTS, .draw = draw};
