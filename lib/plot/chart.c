#include "plot/chart.h"

const struct plot_kind *const plot_kinds[] = {
    &plot_survival,  &plot_probability, &plot_hazard,    &plot_density,     &plot_contour, &plot_trace,
    &plot_histogram, &plot_violin,      &plot_intervals, &plot_convergence, &plot_heatmap, NULL,
};

const struct plot_kind *plot_kind_for(enum stream_kind stream, const struct plot_request *request)
{
    static const struct plot_kind *const usual[STREAM_KINDS] = {
        [STREAM_SAMPLES] = &plot_survival, [STREAM_RESULTS] = &plot_intervals,
        [STREAM_DRAWS] = &plot_histogram,  [STREAM_TRACE] = &plot_convergence,
        [STREAM_MATRIX] = &plot_heatmap,   [STREAM_SUMMARY] = &plot_intervals};
    if (stream == STREAM_SAMPLES && request->givens > 0)
        return &plot_density;
    return stream == STREAM_SAMPLES && request->families == 1 ? &plot_probability : usual[stream];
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
    for (size_t i = 0; plot_kinds[i]; i++)
        if (draws_stream(plot_kinds[i], stream))
            error_offer(error, plot_kinds[i]->name);
    return false;
}

static bool adjust_axis(struct axis *axis, const struct axis_request *request, char name, struct error *error)
{
    if (request->label)
        axis->label = request->label;
    /* A kind that rules its own axis has read the range in that axis's units. */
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

bool chart_draw(struct chart *chart, const struct plot_kind *kind, struct error *error)
{
    const struct plot_request *request = chart->request;
    struct figure *figure = &chart->figure;
    *figure = (struct figure){.arena = chart->arena};
    if (request->quantities > 0 && kind->stream == STREAM_SAMPLES && kind != &plot_contour)
        return bad_usage(error, "kind %s takes no -Q; to draw quantities, pipe censor-ci's results in",
                         kind->name);
    if (!kind->draw(chart, error))
        return false;
    if (request->title)
        figure->title = request->title;
    for (struct panel *panel = figure->panel; panel < figure->panel + figure->panels; panel++)
        if (!adjust_axis(&panel->x, &request->x, 'x', error) ||
            !adjust_axis(&panel->y, &request->y, 'y', error))
            return false;
    return true;
}

const char *chart_level(const struct chart *chart)
{
    return arena_printf(chart->arena, "%.10g%%", 100 * chart->request->confidence.level);
}
