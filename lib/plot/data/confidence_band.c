#include "plot/data/confidence_band.h"

/* Beyond this a profile costs seconds, and is as a rule no different to look at. */
enum { MOST_ROWS_TO_PROFILE = 2000 };

static const struct interval_method *method_for(const struct chart *chart)
{
    if (chart->request->band)
        return chart->request->band;
    return chart->sample->rows > MOST_ROWS_TO_PROFILE ? &interval_log_wald : &interval_profile;
}

struct sweep {
    const struct interval_work *work;
    struct result *result;
};

static void find_some(void *shared, size_t begin, size_t end, struct arena *arena)
{
    const struct sweep *sweep = shared;
    struct interval_work work = *sweep->work;
    struct error unused; /* a method that does not suit has failed on the first point already */
    work.arena = arena;
    for (size_t i = begin; i < end; i++)
        if (!interval_result(&work, 0, i, &sweep->result[i], &unused))
            sweep->result[i] = result_empty(FLAG_UNSTABLE, NULL);
}

static void note_resamples(struct chart *chart, const struct interval_work *work)
{
    if (work->failed > 0)
        notes_add(&chart->notes, NOTE, "%zu of %zu resamples had no estimate, and are not in the band",
                  work->failed, work->resamples);
    if (work->bootstrap && !chart->sample->frame.plan)
        notes_add(&chart->notes, NOTE,
                  "the band reweights the units, as no plan is known; -s names one to repeat");
}

static bool find_intervals(struct chart *chart, const struct curve *curve, const char *kind,
                           const double *argument, struct result *result)
{
    const struct plot_request *request = chart->request;
    const struct interval_method *method = method_for(chart);
    struct quantity *quantity = arena_take(chart->arena, BAND_POINTS, sizeof *quantity);
    struct target target[BAND_POINTS];
    for (size_t i = 0; i < BAND_POINTS; i++) {
        quantity[i] = quantity_named(kind, argument[i], curve->member.law);
        quantity[i].text = span_of("the band");
        target[i] = analysis_target(curve->analysis, &quantity[i], curve->group);
    }
    struct interval_work work = {curve->analysis,
                                 curve->fits,
                                 {target, BAND_POINTS},
                                 &method,
                                 1,
                                 request->confidence,
                                 .resamples = request->resamples,
                                 .key = request->key,
                                 .threads = &request->threads,
                                 .arena = chart->arena};
    if (!interval_prepare(&work, chart->error) || !interval_result(&work, 0, 0, result, chart->error))
        return false;
    note_resamples(chart, &work);
    parallel_for(&request->threads, BAND_POINTS, find_some, &(struct sweep){&work, result}, chart->arena);
    return true;
}

static bool is_sure(const struct result *result)
{
    return result->flag != FLAG_UNSTABLE && !isnan(result->lower) && !isnan(result->upper);
}

/* Out along the lower ends and back along the upper. */
static void outline(struct layer *band, const struct result *result, const double *at, size_t count,
                    bool sideways)
{
    for (size_t step = 0; step < 2 * count; step++) {
        const size_t i = step < count ? step : 2 * count - 1 - step;
        const double end = step < count ? result[i].lower : result[i].upper;
        layer_add(band, sideways ? end : at[i], sideways ? at[i] : end);
    }
    layer_break(band);
}

bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const double argument[BAND_POINTS], const double at[BAND_POINTS])
{
    struct result result[BAND_POINTS];
    if (chart->request->no_band || !curve->analysis)
        return true;
    if (!find_intervals(chart, curve, kind, argument, result))
        return false;
    struct layer *band = panel_layer(panel, (struct style){MARK_BAND, curve->style.colour, 0}, NULL);
    band->may_overflow = true;
    for (size_t first = 0, end = 0; end <= BAND_POINTS; end++) {
        if (end < BAND_POINTS && is_sure(&result[end]))
            continue;
        outline(band, result + first, at + first, end - first, strcmp(kind, "quantile") == 0);
        first = end + 1;
        if (end < BAND_POINTS && result[end].flag != FLAG_BOUNDARY)
            notes_add(&chart->notes, NOTE, "%sthe band is left out where %s",
                      group_prefix(chart, curve->group),
                      result[end].reason ? result[end].reason : "the method gives no interval");
    }
    figure_explain(&chart->figure, "pointwise %s confidence band (%s)", chart->level,
                   method_for(chart)->name);
    return true;
}
