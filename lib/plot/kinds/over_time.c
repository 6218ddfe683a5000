/* Kinds survival, density and hazard: a function of time, from the data and from each law. */
#include "num/logspace.h"
#include "num/order_statistics.h"
#include "plot/data/confidence_band.h"
#include "plot/data/empirical_curves.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

#include <float.h>

enum { EVEN_POINTS = 400, QUANTILE_POINTS = 160, POINTS = EVEN_POINTS + QUANTILE_POINTS };

struct function {
    const char *title, *label;
    enum term term;
    void (*draw_steps)(struct chart *chart, struct panel *panel, const struct steps *steps);
};

struct scene {
    struct chart *chart;
    const struct function *function;
    const struct empirical *empirical; /* NULL for a model alone */
    struct curves curves;
    double start, end; /* of the times that there is something to say about */
    double from, to;   /* and of those shown */
};

/* The cumulative hazard beyond which a law has too little left to ask for any room. */
static const double SPENT = 6.2;

/* One long tail must not squeeze the other laws into a corner, so the span is a mean of theirs. */
static void span_laws(struct scene *scene)
{
    const struct curve *first = scene->curves.of, *last = first + scene->curves.count;
    for (const struct curve *curve = first; curve < last; curve++) {
        const double early = curve_time(curve, 1e-3), margin = 0.1 * (curve_time(curve, M_LN2) - early);
        scene->start = smaller(scene->start, curve->member.law->whole_line ? early - margin : 0);
    }
    double log_span = 0, least = 0;
    for (const struct curve *curve = first; curve < last; curve++) {
        const double body = curve_time(curve, log(4)) - scene->start,
                     whole = smaller(curve_time(curve, SPENT) - scene->start, 3.5 * body);
        log_span += log(whole) / (double)scene->curves.count;
        least = larger(least, smaller(whole, 1.5 * body));
    }
    scene->end = scene->start + smaller(larger(least, exp(log_span)), 1e300);
}

static void span_data(struct scene *scene)
{
    const struct sample *sample = scene->chart->sample;
    double earliest = INFINITY, origin = INFINITY;
    for (size_t i = 0; i < sample->rows; i++)
        earliest = smaller(earliest, sample->time[i]);
    for (size_t g = 0; g < sample->frame.groups; g++) {
        origin = smaller(origin, scene->empirical[g].origin);
        scene->end = larger(scene->end, steps_end(&scene->empirical[g]));
    }
    scene->end = larger(scene->end, earliest);
    const double range = scene->end - earliest;
    const bool is_far_from_zero = earliest < 0 || (range > 0 && earliest > 3 * range);
    scene->start = isfinite(origin) ? origin : is_far_from_zero ? earliest - 0.2 * range : 0;
}

static void choose_span(struct scene *scene)
{
    const struct axis_request *asked = &scene->chart->request->x;
    scene->start = INFINITY;
    scene->end = -INFINITY;
    if (scene->empirical)
        span_data(scene);
    else
        span_laws(scene);
    scene->from = isnan(asked->low) ? scene->start : asked->low;
    scene->to = isnan(asked->high) ? scene->end + 0.04 * (scene->end - scene->start) : asked->high;
    if (!(scene->to > scene->from) && isnan(asked->high))
        scene->to = scene->from + larger(1, fabs(scene->from));
    else if (!(scene->to > scene->from))
        scene->from = scene->to - larger(1, fabs(scene->to));
}

/* Where every unit entered late, the data say nothing of earlier ages, and the law is drawn likewise. */
static double origin_of(const struct scene *scene, const struct curve *curve)
{
    const bool applies = scene->empirical && scene->function->term != LOG_HAZARD;
    const double origin =
        applies ? scene->empirical[curve->group == ALL_GROUPS ? 0 : curve->group].origin : -INFINITY;
    return origin > 0 || curve->member.law->whole_line ? origin : -INFINITY;
}

/* Even steps, with quantiles between them to catch a narrow peak. */
static void choose_times(const struct scene *scene, const struct curve *curve, double *time)
{
    const double from = larger(scene->from, origin_of(scene, curve));
    for (size_t i = 0; i < EVEN_POINTS; i++)
        time[i] = from + (scene->to - from) * larger(1e-4, (double)i) / (EVEN_POINTS - 1);
    for (size_t i = 0; i < QUANTILE_POINTS; i++) {
        const double log_odds = 14 * ((double)i / (QUANTILE_POINTS - 1) - 0.5);
        time[EVEN_POINTS + i] = clamp(curve_time(curve, log_one_plus_exp(log_odds)), time[0], scene->to);
    }
    order_sort(time, NULL, POINTS, scene->chart->arena);
}

/* Returns the height that the curve needs, which leaves out a pole at the start of life. */
static double draw_law(const struct scene *scene, struct panel *panel, const struct curve *curve)
{
    const enum term term = scene->function->term;
    const double origin = origin_of(scene, curve);
    const double log_start = isfinite(origin) ? member_value(&curve->member, LOG_SURVIVAL, origin) : 0;
    struct layer *line = panel_layer(panel, curve->style, curve->name);
    double time[POINTS], highest = 0, highest_later = 0;
    const double spent = scene->empirical || scene->curves.count == 1 ? INFINITY : curve_time(curve, SPENT);
    choose_times(scene, curve, time);
    for (size_t i = 0; i < POINTS; i++) {
        const bool is_unborn = time[i] <= 0 && !curve->member.law->whole_line && term != LOG_SURVIVAL;
        const double value = is_unborn ? 0 : exp(member_value(&curve->member, term, time[i]) - log_start);
        layer_add(line, time[i], value);
        if (!isfinite(value) || (i > 0 && time[i] > spent))
            continue;
        highest = larger(highest, value);
        if (time[i] > scene->from + 0.02 * (scene->to - scene->from))
            highest_later = larger(highest_later, value);
    }
    const bool has_pole = line->vertex[0].y >= highest && highest > 1.6 * highest_later && highest_later > 0;
    return has_pole ? 1.2 * highest_later : highest;
}

static bool draw_band(const struct scene *scene, struct panel *panel, const struct curve *curve)
{
    const enum term term = scene->function->term;
    if (term == LOG_DENSITY || scene->chart->request->families > 1 || isfinite(origin_of(scene, curve)))
        return true;
    const double from = curve->member.law->whole_line ? scene->from : larger(0, scene->from);
    double time[BAND_POINTS];
    for (size_t i = 0; i < BAND_POINTS; i++)
        time[i] = from + (scene->to - from) * pow((double)(i + 1) / BAND_POINTS, 1.5);
    return scene->to <= from ||
           band_draw(scene->chart, panel, curve, term == LOG_SURVIVAL ? "survival" : "hazard", time, time);
}

static double draw_data(const struct scene *scene, struct panel *panel, size_t group)
{
    struct chart *chart = scene->chart;
    const struct empirical *empirical = &scene->empirical[group];
    const bool alone = scene->curves.count == 0;
    if (empirical->fault)
        return 0;
    if (empirical->origin > 0 && scene->function->term != LOG_HAZARD)
        figure_explain(&chart->figure, "%sgiven survival to age %s", group_prefix(chart, group),
                       short_number(empirical->origin, 6, chart->arena));
    struct layer **added = panel->end;
    scene->function->draw_steps(chart, panel,
                                &(struct steps){empirical, group, scene->start,
                                                alone || chart->groups > 1 ? (int)group : COLOUR_BLACK,
                                                alone});
    return layers_extent(*added, true, (struct extent){0, DBL_MAX}).high;
}

static bool draw_panel(const struct scene *scene, size_t first, size_t end)
{
    struct panel *panel = figure_panel(&scene->chart->figure, "Time", scene->function->label);
    panel->title = scene->chart->request->panels ? group_title(scene->chart, first) : NULL;
    double highest = 0;
    for (size_t g = first; g < end; g++) {
        if (scene->empirical)
            highest = larger(highest, draw_data(scene, panel, g));
        for (const struct curve *curve = scene->curves.of; curve < scene->curves.of + scene->curves.count;
             curve++) {
            if (curve->group != g && (curve->group != ALL_GROUPS || g + 1 < end))
                continue;
            highest = larger(highest, draw_law(scene, panel, curve));
            if (!draw_band(scene, panel, curve))
                return false;
        }
    }
    panel->x.low = scene->from;
    panel->x.high = scene->to;
    panel->y.low = 0;
    panel->y.high = scene->function->term == LOG_SURVIVAL ? 1.03 : 1.08 * highest;
    return true;
}

static bool draw(struct chart *chart, const struct function *function)
{
    const struct plot_request *request = chart->request;
    const size_t groups = chart->groups, together = request->panels ? 1 : groups;
    if (!chart_can_add(chart, groups / together, "leave out --panels"))
        return false;
    struct scene scene = {
        .chart = chart, .function = function, .empirical = chart->sample ? steps_estimate(chart) : NULL};
    scene.curves = curves_gather(chart, request->family, request->families);
    chart->figure.title = request->families == 1
                              ? arena_printf(chart->arena, "%s: %s%s", function->title,
                                             request->family->law->title, request->givens ? "" : " fit")
                              : function->title;
    choose_span(&scene);
    for (size_t g = 0; g < groups; g += together)
        if (!draw_panel(&scene, g, g + together))
            return false;
    return true;
}

static bool draw_survival(struct chart *chart)
{
    return draw(chart, &(struct function){"Survival function", "Probability of survival", LOG_SURVIVAL,
                                          steps_survival});
}

static bool draw_density(struct chart *chart)
{
    return draw(chart, &(struct function){"Density", "Density", LOG_DENSITY, steps_density});
}

static bool draw_hazard(struct chart *chart)
{
    return draw(chart, &(struct function){"Hazard function", "Hazard rate", LOG_HAZARD, steps_hazard});
}

const struct plot_kind plot_survival = {"survival", STREAM_SAMPLES, .draw = draw_survival,
                                        .draws_model = true, .refuses_names = true};
const struct plot_kind plot_density = {"density", STREAM_SAMPLES, .draw = draw_density, .draws_model = true,
                                       .refuses_names = true};
const struct plot_kind plot_hazard = {"hazard", STREAM_SAMPLES, .draw = draw_hazard, .draws_model = true,
                                      .refuses_names = true};
