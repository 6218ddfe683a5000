/* Kind residuals: Cox and Snell's, on the paper of the unit exponential and against the fitted median. */
#include "fit/residuals.h"

#include "plot/data/curves.h"
#include "plot/kinds/kinds.h"

#include <float.h>

static const char LABEL[] = "Cox-Snell residual";

struct residuals {
    struct sample sample;
    double *median; /* of each row's fitted life */
    const struct law *law;
    size_t cause; /* or ALL_CAUSES */
};

/* Units whose life has no finite estimate have residuals of 0 or infinity, which say nothing of the fit. */
static void keep_estimated(struct chart *chart, struct residuals *residuals)
{
    struct sample *sample = &residuals->sample;
    const struct curve *curve = NULL;
    size_t kept = 0;
    residuals->median = arena_doubles(chart->arena, sample->rows);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        curve = curve && curve->group == row.group ? curve : curve_of(chart, row.group);
        if (!curve ||
            (residuals->cause != ALL_CAUSES && member_lacks_cause(&curve->member, residuals->cause)))
            continue;
        if (runaway_under(curve, row.group, row.condition, chart->arena) != 0) {
            notes_add(&chart->notes, NOTE, "%sunits are left out where life has no finite estimate",
                      group_prefix(chart, row.group));
            continue;
        }
        if (row.time == DBL_MAX)
            notes_add(&chart->notes, NOTE,
                      "a unit at its horizon, or past the end of life, counts, but its residual is infinite");
        if (chart->request->covariates && residuals->cause == ALL_CAUSES) {
            const struct arena_mark mark = arena_mark(chart->arena);
            const struct life life = fitted_life(curve, row.group, row.condition, chart->arena);
            residuals->median[kept] =
                life_time(&life, cumhaz_if_failing(residuals->law, life_cumhaz(&life, LAST_TIME), M_LN2));
            arena_release(chart->arena, mark);
        }
        sample_set(sample, kept++, &row);
    }
    sample->rows = kept;
}

/* Those of each cause, and then the unit's. */
static bool find_residuals(struct chart *chart, const struct specification *family,
                           struct residuals *residuals)
{
    if (!curves_gather(chart, family, 1))
        return false;
    for (size_t view = 0; view <= chart->causes; view++) {
        struct residuals *own = &residuals[view];
        *own = (struct residuals){.sample.frame = chart->whole->frame,
                                  .law = family->law,
                                  .cause = view < chart->causes ? view : ALL_CAUSES};
        if (chart->curves > 0)
            residuals_find(chart->curve->analysis, chart->curve->fits,
                           view < chart->causes ? sample_of_view(chart, view) : chart->whole, own->cause,
                           &own->sample, chart->arena);
        keep_estimated(chart, own);
    }
    return true;
}

/* It is kind probability, of another sample and a given law. */
static bool draw_paper(struct chart *chart, const struct residuals *residuals, const struct law *exponential)
{
    const struct plot_request *request = chart->request;
    const struct specification family = {.law = exponential};
    const struct values unit = {0};
    const struct plot_request own = {
        &family, 1, &unit, .givens = 1, .panels = request->panels, .x = request->x, .y = request->y};
    const size_t first = chart->figure.panels, causes = chart->causes;
    chart->causes = 0;
    chart->cause = residuals->cause;
    chart->request = &own;
    chart->sample = &residuals->sample;
    const bool ok = plot_probability.draw(chart);
    chart->request = request;
    chart->causes = causes;
    for (struct panel *panel = &chart->figure.panel[first];
         panel < chart->figure.panel + chart->figure.panels; panel++) {
        panel->x.label = LABEL;
        if (causes)
            panel->title = arena_printf(chart->arena, "%s%s%s", panel->title ? panel->title : "",
                                        panel->title ? ", " : "", cause_title(chart, residuals->cause));
        panel_name_family(chart, panel, residuals->law);
        for (struct layer *layer = panel->layers; layer; layer = layer->next)
            if (layer->style.mark == MARK_LINE)
                layer->name = "unit exponential";
            else if (residuals->cause != ALL_CAUSES)
                layer->name = NULL; /* its counts are partly the fit's */
    }
    return ok;
}

/* A survivor of a mild stress may have a residual of 1e-20, which would squeeze the rest into a line. */
static void clip_tiny_residuals(struct chart *chart, struct panel *panel, const struct unit_marks *marks)
{
    const struct extent positive = {DBL_TRUE_MIN, DBL_MAX};
    const double lowest = layers_extent(panel->layers, true, positive).low;
    for (size_t g = 0; g < chart->groups; g++)
        marks[g].of[STATUS_RIGHT]->may_overflow = true;
    const double foot = layers_extent(panel->layers, true, positive).low / 100;
    for (size_t g = 0; g < chart->groups; g++)
        marks[g].of[STATUS_RIGHT]->may_overflow = false;
    if (lowest >= foot || isinf(foot))
        return;
    panel->y.low = 50 * foot;
    figure_explain(&chart->figure, "survivors with tiny residuals lie below the plot");
}

static bool draw_scatter(struct chart *chart, const struct residuals *residuals)
{
    if (!chart_can_add(chart, 1, "draw fewer groups or families at a time"))
        return false;
    const struct sample *sample = &residuals->sample;
    struct panel *panel = figure_panel(
        &chart->figure,
        law_has_cured_part(residuals->law) ? "Fitted median of those that fail" : "Fitted median", LABEL);
    panel->x.kind = has_log_times(chart, residuals->law) ? AXIS_LOG : AXIS_LINEAR;
    panel->y.kind = AXIS_LOG;
    struct unit_marks *marks = arena_take(chart->arena, chart->groups, sizeof *marks);
    for (size_t g = 0; g < chart->groups; g++)
        marks[g] =
            unit_marks_new(panel, chart->groups > 1 ? (int)g : COLOUR_BLACK, group_prefix(chart, g), "");
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        if (row.time < DBL_MAX && !unit_marks_add(&marks[row.group], residuals->median[i], &row))
            notes_add(&chart->notes, NOTE, "residuals of 0 have no place on a logarithmic axis");
    }
    clip_tiny_residuals(chart, panel, marks);
    struct layer *middle = panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_GREY, 1}, "median, ln 2");
    middle->may_overflow = true;
    layer_segment(middle, -INFINITY, M_LN2, INFINITY, M_LN2);
    panel_name_family(chart, panel, residuals->law);
    return true;
}

static bool draw(struct chart *chart)
{
    const struct plot_request *request = chart->request;
    if (request->givens > 0)
        return bad_usage(chart->error,
                         "kind residuals draws those of a fit, so it takes no -p; --fix holds parameters");
    if (request->covariates &&
        !(isnan(request->x.low) && isnan(request->x.high) && isnan(request->y.low) && isnan(request->y.high)))
        return bad_usage(
            chart->error,
            "the panels of kind residuals have unlike axes, so it takes no --xrange or --yrange");
    struct law *exponential = law_new(span_of("exp"), chart->error);
    const size_t views = chart->causes + 1, count = views * request->families;
    struct residuals *residuals = arena_zeroed(chart->arena, count, sizeof *residuals);
    bool ok = exponential;
    for (size_t f = 0; ok && f < request->families; f++)
        ok = find_residuals(chart, &request->family[f], &residuals[f * views]);
    for (size_t f = 0; ok && f < count; f++)
        ok = draw_paper(chart, &residuals[f], exponential);
    for (size_t f = 0; ok && request->covariates && f < request->families; f++)
        ok = draw_scatter(chart, &residuals[f * views + chart->causes]);
    chart->figure.title = request->families > 1
                              ? "Residuals"
                              : arena_printf(chart->arena, "Residuals: %s fit", request->family->law->title);
    for (size_t f = 0; f < count; f++)
        sample_free(&residuals[f].sample);
    law_free(exponential);
    return ok;
}

const struct plot_kind plot_residuals = {"residuals", STREAM_SAMPLES, NAMES_REFUSED, NEEDS_FAMILY, draw};
