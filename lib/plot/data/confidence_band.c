/* Pointwise confidence bands: at each point, the interval that censor-ci would give. */
#include "plot/data/curves.h"

/* Beyond this a profile costs seconds, and is as a rule no different to look at. */
enum { MOST_ROWS_TO_PROFILE = 2000 };

struct band_intervals {
    struct interval_work work;
    struct result result[BAND_POINTS];
};

static void find_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    struct band_intervals *band = shared;
    struct interval_work work = band->work;
    struct error unused; /* a method that does not suit has failed on the first point already */
    work.arena = arena;
    for (size_t i = begin; i < end; i++)
        if (!interval_result(&work, 0, i, &band->result[i], &unused))
            band->result[i] = result_empty(FLAG_UNSTABLE, NULL);
}

static bool find_intervals(struct chart *chart, struct band_intervals *band)
{
    struct interval_work *work = &band->work;
    if (!interval_prepare(work, chart->error) || !interval_result(work, 0, 0, band->result, chart->error))
        return false;
    if (work->failed > 0)
        notes_add(&chart->notes, NOTE, "%zu of %zu resamples had no estimate, and are not in the band",
                  work->failed, work->resamples);
    if (work->bootstrap && !chart->sample->frame.plan)
        notes_add(&chart->notes, NOTE,
                  "the band reweights the units, as no plan is known; -s names one to repeat");
    parallel_for(work->threads, BAND_POINTS, find_some, band, chart->arena);
    return true;
}

/* Each unbroken stretch of intervals is a polygon: out along the lower ends and back along the upper. */
static void shade(struct chart *chart, struct layer *layer, size_t group, const struct result *result,
                  const double *at, bool sideways)
{
    for (size_t first = 0, end = 0; end <= BAND_POINTS; end++) {
        const struct result *next = end < BAND_POINTS ? &result[end] : NULL;
        if (next && next->flag != FLAG_UNSTABLE && !isnan(next->lower) && !isnan(next->upper))
            continue;
        for (size_t i = first; i < end; i++)
            layer_add_turned(layer, at[i], result[i].lower, sideways);
        for (size_t i = end; i-- > first;)
            layer_add_turned(layer, at[i], result[i].upper, sideways);
        layer_break(layer);
        first = end + 1;
        if (next && next->flag != FLAG_BOUNDARY)
            notes_add(&chart->notes, NOTE, "%sthe band is left out where %s", group_prefix(chart, group),
                      next->reason ? next->reason : "the method gives no interval");
    }
}

bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const double argument[BAND_POINTS], const double at[BAND_POINTS])
{
    const struct plot_request *request = chart->request;
    if (request->no_band || !curve->analysis)
        return true;
    const struct interval_method *method = request->band                                ? request->band
                                           : chart->sample->rows > MOST_ROWS_TO_PROFILE ? &interval_log_wald
                                                                                        : &interval_profile;
    struct quantity *quantity = arena_take(chart->arena, BAND_POINTS, sizeof *quantity);
    struct target target[BAND_POINTS];
    for (size_t i = 0; i < BAND_POINTS; i++) {
        quantity[i] = quantity_named(kind, argument[i], curve->member.law);
        quantity[i].text = span_of("the band");
        target[i] = analysis_target(curve->analysis, &quantity[i], curve->group, NULL, chart->arena);
    }
    struct band_intervals band = {.work = {curve->analysis, curve->fits, .targets = {target, BAND_POINTS},
                                           .method = &method, .methods = 1, .confidence = request->confidence,
                                           .resamples = request->resamples, .key = request->key,
                                           .threads = &request->threads, .arena = chart->arena}};
    if (!find_intervals(chart, &band))
        return false;
    struct layer *layer = panel_layer(panel, (struct style){MARK_BAND, curve->style.colour, 0}, NULL);
    layer->may_overflow = true;
    shade(chart, layer, curve->group, band.result, at, strcmp(kind, "quantile") == 0);
    figure_explain(&chart->figure, "pointwise %s confidence band (%s)", chart->level, method->name);
    return true;
}
