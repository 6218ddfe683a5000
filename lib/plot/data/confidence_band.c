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
    if (work->bootstrap && !chart->whole->frame.plan)
        notes_add(&chart->notes, NOTE,
                  "the band reweights the units, as no plan is known; -s names one to repeat");
    parallel_for(work->threads, work->targets.count, find_some, band, chart->arena);
    return true;
}

static void add_point(struct layer *layer, const struct band *band, double at, double value, double sign)
{
    if (band->paper)
        value = value >= 1 ? -INFINITY : value <= 0 ? INFINITY : member_place(band->paper, -log(value));
    if (band->box > 0)
        layer_add(layer, at - sign * band->box, value);
    layer_add_turned(layer, at + sign * band->box, value, band->sideways);
}

static bool has_ends(const struct result *result)
{
    return result->flag != FLAG_UNSTABLE && !isnan(result->lower) && !isnan(result->upper);
}

/* Each unbroken stretch of intervals is a polygon: out along the lower ends and back along the upper. */
static void shade(struct layer *layer, const struct band *band, const struct result *const *result)
{
    for (size_t first = 0, end = 0; first < band->points; first = end + (end == first)) {
        for (end = first; end < band->points && result[end] && (end == first || band->box == 0);)
            end++;
        for (size_t i = first; i < end; i++)
            add_point(layer, band, band->point[i].at, result[i]->lower, 1);
        for (size_t i = end; i-- > first;)
            add_point(layer, band, band->point[i].at, result[i]->upper, -1);
        layer_break(layer);
    }
}

bool band_shade(struct chart *chart, struct panel *panel, const struct curve *curve, const struct band *band)
{
    const struct plot_request *request = chart->request;
    if (request->no_band || !curve->analysis)
        return true;
    const struct interval_method *method = request->band                               ? request->band
                                           : chart->whole->rows > MOST_ROWS_TO_PROFILE ? &interval_log_wald
                                                                                       : &interval_profile;
    struct quantity *quantity = arena_take(chart->arena, band->points, sizeof *quantity);
    struct target target[BAND_POINTS];
    size_t count = 0, place[BAND_POINTS];
    for (size_t i = 0; i < band->points; i++) {
        if (isnan(band->point[i].at))
            continue;
        quantity[i] =
            quantity_named(band->kind, band->point[i].argument, curve->analysis->specification->law);
        quantity[i].left_out = curve->left_out;
        quantity[i].cause = curve->left_out ? (size_t)__builtin_ctz(~curve->left_out) : ALL_CAUSES;
        quantity[i].text = span_of("the band");
        place[count] = i;
        target[count++] = analysis_target(curve->analysis, &quantity[i], whole_group(chart, curve->group),
                                          band->point[i].x, chart->arena);
    }
    struct band_intervals found = {
        .work = {curve->analysis, curve->fits, .targets = {target, count}, .method = &method, .methods = 1,
                 .confidence = request->confidence, .resamples = request->resamples, .key = request->key,
                 .threads = &request->threads, .arena = chart->arena}};
    if (count == 0)
        return true;
    if (!find_intervals(chart, &found))
        return false;
    const struct result *shown[BAND_POINTS] = {0};
    for (const struct result *result = found.result; result < found.result + count; result++)
        if (has_ends(result))
            shown[place[result - found.result]] = result;
        else if (result->flag != FLAG_BOUNDARY)
            notes_add(&chart->notes, NOTE, "%sthe band is left out where %s",
                      group_prefix(chart, curve->group),
                      result->reason ? result->reason : "the method gives no interval");
    struct layer *layer = panel_layer(panel, (struct style){MARK_BAND, curve->style.colour, 0}, NULL);
    layer->may_overflow = true;
    shade(layer, band, shown);
    figure_explain(&chart->figure, "pointwise %s confidence band%s (%s)", chart->level, band->subject,
                   method->name);
    return true;
}

bool band_draw(struct chart *chart, struct panel *panel, const struct curve *curve, const char *kind,
               const struct member *paper, const double argument[BAND_POINTS], const double at[BAND_POINTS])
{
    const struct subgroup *own = chart->subgroup ? &chart->subgroup[curve->group] : NULL;
    struct band band = {kind, "", strcmp(kind, "quantile") == 0, .paper = paper, .points = BAND_POINTS};
    for (size_t i = 0; i < BAND_POINTS; i++)
        band.point[i] = (struct band_point){argument[i], own ? own->x : NULL, at[i]};
    return (own && !own->is_wanted) || band_shade(chart, panel, curve, &band);
}
