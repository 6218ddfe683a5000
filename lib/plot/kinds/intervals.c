/* Kind intervals: a panel for each quantity, with a row for each result, or a column for each replicate. */
#include "base/number_text.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

enum { MOST_ROWS_IN_PANEL = 100 };

struct result_columns {
    struct chart *chart;
    const struct table_column *at, *quantity, *method, *rep, *flag, *estimate, *spread, *lower, *upper,
        *truth;
    struct series panels, lines;
};

struct result_bar {
    double estimate, lower, upper, truth;
    struct span flag; /* empty if it is ok */
};

static struct result_bar entry_at(const struct result_columns *results, size_t row)
{
    const double estimate = column_value(results->estimate, row), spread = column_value(results->spread, row);
    const struct span flag = column_label(results->flag, row);
    return (struct result_bar){estimate,
                               results->spread ? estimate - spread : column_value(results->lower, row),
                               results->spread ? estimate + spread : column_value(results->upper, row),
                               column_value(results->truth, row), span_is(flag, "ok") ? span_of("") : flag};
}

static const char *line_name(const struct result_columns *results, size_t row, const struct result_bar *entry)
{
    struct arena *arena = results->chart->arena;
    const char *name = results->lines.name[results->lines.of_row[row]];
    if (!*name)
        name = text_of_label(column_label(results->method, row), arena);
    name = text_shortened(name, 32 + column_label(results->at, row).length, arena);
    return entry->flag.length ? arena_printf(arena, "%s (%s)", name, text_of_label(entry->flag, arena))
                              : name;
}

/* Replicates stand side by side with upright bars. Other results lie one under another. */
static void draw_bar(const struct result_columns *results, struct panel *panel,
                     const struct result_bar *entry, double place, int colour, const char *name)
{
    const bool lies = !results->rep;
    struct layer *bar =
        panel_layer(panel, (struct style){lies ? MARK_LINE : MARK_THIN_LINE, colour, 0}, name);
    layer_add_turned(bar, place, entry->lower, lies);
    layer_add_turned(bar, place, entry->upper, lies);
    layer_break(bar);
    if (isfinite(entry->estimate))
        layer_add_turned(panel_layer(panel, (struct style){MARK_POINTS, colour, 0}, NULL), place,
                         entry->estimate, lies);
    if (isinf(entry->lower) || isinf(entry->upper))
        figure_explain(&results->chart->figure, "a bar that meets the frame has no end");
}

static bool draw_rows(const struct result_columns *results, struct panel *panel, size_t series,
                      struct layer *truth)
{
    struct chart *chart = results->chart;
    size_t count = results->panels.rows[series];
    if (count > MOST_ROWS_IN_PANEL)
        return bad_usage(chart->error, "%zu results for one quantity are too many to draw; the limit is %d",
                         count, MOST_ROWS_IN_PANEL);
    axis_of_names(&panel->y, count, chart->arena);
    for (size_t row = results->panels.first_row[series]; row != NO_ROW; row = results->panels.next_row[row]) {
        const struct result_bar entry = entry_at(results, row);
        const double place = (double)--count, method = column_value(results->method, row);
        panel->y.tick[count].text = line_name(results, row, &entry);
        draw_bar(results, panel, &entry, place, isnan(method) ? 0 : (int)method, NULL);
        if (isfinite(entry.truth))
            layer_segment(truth, entry.truth, place - 0.5, entry.truth, place + 0.5);
    }
    return true;
}

static void draw_replicates(const struct result_columns *results, struct panel *panel, size_t series,
                            struct layer *truth)
{
    struct chart *chart = results->chart;
    size_t missing = 0;
    panel->x.kind = AXIS_WHOLE;
    for (size_t row = results->panels.first_row[series]; row != NO_ROW; row = results->panels.next_row[row]) {
        const struct result_bar entry = entry_at(results, row);
        const bool misses = !results->spread && (entry.truth < entry.lower || entry.truth > entry.upper);
        double rep = NAN;
        number_read(column_label(results->rep, row), &rep);
        draw_bar(results, panel, &entry, rep, misses, misses ? "misses the true value" : NULL);
        if (isfinite(entry.truth))
            layer_add(truth, rep, entry.truth);
        missing += isfinite(entry.estimate) == 0;
    }
    if (missing > 0)
        notes_add(&chart->notes, NOTE, "%s: %zu replicates have no finite estimate", panel->y.label, missing);
}

/* Whether each of the known quantities is to be drawn. NULL after a usage error. */
static const bool *choose_quantities(const struct chart *chart, const struct name_set *known)
{
    const struct quantity_names names = chart->request->quantities;
    bool *wanted = arena_take(chart->arena, known->count, sizeof *wanted);
    for (size_t i = 0; i < known->count; i++)
        wanted[i] = names.count == 0 && (known->count == 1 || !span_is(name_set_get(known, i), "loglik"));
    for (const struct span *name = names.of; name < names.of + names.count; name++) {
        bool is_met = false;
        for (size_t i = 0; i < known->count; i++)
            if (name_covers(*name, name_set_get(known, i)))
                is_met = wanted[i] = true;
        if (!is_met) {
            error_set(chart->error, EXIT_USAGE,
                      "the input has no quantity '%.*s'; use one of:", SPAN_SHOWN(*name));
            for (size_t j = 0; j < known->count; j++)
                error_append(chart->error, "%s %.*s", j ? "," : "", SPAN_SHOWN(name_set_get(known, j)));
            return NULL;
        }
    }
    return wanted;
}

static struct result_columns results_of(struct chart *chart)
{
    const struct table_data *table = chart->table;
    const bool is_summary = table->stream == STREAM_SUMMARY;
    struct result_columns results = {.chart = chart,
                                     .at = table_data_find(table, "at"),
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

static void write_headings(struct chart *chart, const struct result_columns *results)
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
    const struct result_columns results = results_of(chart);
    if (!results.estimate)
        return bad_data(chart->error, "the input has no column 'mean' to draw");
    const bool *wanted = choose_quantities(chart, &results.quantity->labels);
    if (!wanted)
        return false;
    write_headings(chart, &results);
    for (size_t s = 0; s < results.panels.count; s++) {
        const size_t row = results.panels.first_row[s];
        if (!wanted[(size_t)results.quantity->value[row]])
            continue;
        if (!chart_can_add(chart, 1, "choose some with -Q"))
            return false;
        const char *name = text_of_label(column_label(results.quantity, row), chart->arena);
        struct panel *panel =
            figure_panel(&chart->figure, results.rep ? "Replicate" : name, results.rep ? name : NULL);
        struct layer *truth =
            panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_GREY, 1}, "true value");
        if (results.rep) {
            panel->title = strcmp(results.panels.name[s], name) ? results.panels.name[s] : NULL;
            draw_replicates(&results, panel, s, truth);
        } else if (!draw_rows(&results, panel, s, truth)) {
            return false;
        }
    }
    return true;
}

const struct plot_kind plot_intervals = {"intervals", STREAM_RESULTS, NAMES_OWN, false, draw};
