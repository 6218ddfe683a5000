/* The table of kinds: choosing one, and drawing it. */
#include "plot/kinds/kinds.h"

static const struct plot_kind *const kinds[] = {
    &plot_survival,  &plot_probability,
    &plot_hazard,    &plot_density,
    &plot_contour,   &plot_life_stress,
    &plot_residuals, &plot_trace,
    &plot_histogram, &plot_violin,
    &plot_intervals, &plot_convergence,
    &plot_heatmap,   NULL,
};

const struct plot_kind *plot_kind_named(const char *name, struct error *error)
{
    for (size_t i = 0; kinds[i]; i++)
        if (strcmp(name, kinds[i]->name) == 0)
            return kinds[i];
    error_set(error, EXIT_USAGE, "unknown kind '%.60s'; use one of:", name);
    for (size_t i = 0; kinds[i]; i++)
        error_offer(error, kinds[i]->name);
    return NULL;
}

static const struct plot_kind *usual_kind(const struct chart *chart)
{
    static const struct plot_kind *const of_table[STREAM_KINDS] = {[STREAM_RESULTS] = &plot_intervals,
                                                                   [STREAM_DRAWS] = &plot_histogram,
                                                                   [STREAM_TRACE] = &plot_convergence,
                                                                   [STREAM_MATRIX] = &plot_heatmap,
                                                                   [STREAM_SUMMARY] = &plot_intervals};
    return chart->table                    ? of_table[chart->table->stream]
           : chart->request->givens > 0    ? &plot_density
           : chart->request->families == 1 ? &plot_probability
                                           : &plot_survival;
}

static bool draws_stream(const struct plot_kind *kind, enum stream_kind stream)
{
    return kind->stream == (stream == STREAM_SUMMARY ? STREAM_RESULTS : stream);
}

bool plot_kind_suits(const struct plot_kind *kind, enum stream_kind stream, struct error *error)
{
    if (draws_stream(kind, stream))
        return true;
    error_set(error, EXIT_USAGE,
              "kind %s draws %s, but the input holds %s; for those use one of:", kind->name,
              stream_kind_name[kind->stream], stream_kind_name[stream]);
    for (size_t i = 0; kinds[i]; i++)
        if (draws_stream(kinds[i], stream))
            error_offer(error, kinds[i]->name);
    return false;
}

static bool adjust_axis(struct axis *axis, const struct axis_request *request, char name, struct error *error)
{
    if (request->label)
        axis->label = request->label;
    /* A kind that gives an axis its own ticks has read the range in that axis's units. */
    if (axis->kind == AXIS_OWN_TICKS || (isnan(request->low) && isnan(request->high)))
        return true;
    if (axis->kind == AXIS_NAMED)
        return bad_usage(error, "--%crange: that axis holds names, not numbers; choose among them with -Q",
                         name);
    if (axis->kind == AXIS_LOG && (request->low <= 0 || request->high <= 0))
        return bad_usage(error, "--%crange: that axis is logarithmic, so its ends must be above 0", name);
    axis->low = isnan(request->low) ? axis->low : request->low;
    axis->high = isnan(request->high) ? axis->high : request->high;
    return true;
}

bool chart_draw(struct chart *chart, const struct plot_kind *kind)
{
    const struct plot_request *request = chart->request;
    struct figure *figure = &chart->figure;
    figure->arena = chart->arena;
    chart->whole = chart->sample;
    chart->groups = chart->sample ? chart->sample->frame.groups : 1;
    const size_t causes = chart->sample       ? chart->sample->frame.causes
                          : request->families ? law_causes(request->family->law)
                                              : 0;
    chart->causes = causes > 1 ? causes : 0;
    chart->cause = ALL_CAUSES;
    chart->level = arena_printf(chart->arena, "%.10g%%", 100 * request->confidence.level);
    kind = kind ? kind : usual_kind(chart);
    if (request->quantities.count > 0 && kind->names == NAMES_REFUSED)
        return bad_usage(chart->error, "kind %s takes no -Q; to draw quantities, pipe censor-ci's results in",
                         kind->name);
    if (request->at.count > 0 && !(kind->traits & TAKES_AT))
        notes_add(&chart->notes, NOTE, "--at is not used, as kind %s is the same at every condition",
                  kind->name);
    if (kind->names == NAMES_OF_COLUMNS &&
        !select_columns(chart->table, request->quantities, &chart->columns, chart->error))
        return false;
    bool ok = kind->draw(chart);
    figure->title = request->title ? request->title : figure->title;
    for (struct panel *panel = figure->panel; ok && panel < figure->panel + figure->panels; panel++)
        ok = adjust_axis(&panel->x, &request->x, 'x', chart->error) &&
             adjust_axis(&panel->y, &request->y, 'y', chart->error);
    return ok;
}
