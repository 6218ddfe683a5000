/* Kinds survival, density and hazard: a function of time, from the data and from each law. */
#include "num/logspace.h"
#include "num/order_statistics.h"
#include "plot/data/curves.h"
#include "plot/kinds/kinds.h"
#include "plot/layout/text.h"

#include <float.h>

enum { EVEN_POINTS = 400, QUANTILE_POINTS = 160, POINTS = EVEN_POINTS + QUANTILE_POINTS };

struct time_plot {
    struct chart *chart;
    enum term term;
    const char *label;
    estimate_drawer *draw_estimate;
    double start, end;                  /* of the times that there is something to say about */
    double from, to;                    /* and of those shown */
    const struct specification *family; /* those that share a panel */
    size_t families;
    bool apart;           /* each group has a panel */
    bool passes_horizons; /* the law supplies the units that the data lack, and is not drawn given failure */
    bool is_log;          /* the axis of time is */
};

/* The cumulative hazard beyond which a law has too little left to widen the axes. */
static const double FAR_TAIL = 6.2;

/* One long tail must not squeeze the other laws into a corner, so the span is a mean of theirs. */
static void span_laws(struct time_plot *plot)
{
    const struct curve *first = plot->chart->curve, *last = first + plot->chart->curves;
    for (const struct curve *curve = first; curve < last; curve++) {
        const double early = curve_time_if_failing(curve, 1e-3),
                     margin = 0.1 * (curve_time_if_failing(curve, M_LN2) - early);
        plot->start = smaller(plot->start, curve->member.law->whole_line ? early - margin : 0);
    }
    double log_span = 0, least = 0;
    for (const struct curve *curve = first; curve < last; curve++) {
        const double body = curve_time_if_failing(curve, log(4)) - plot->start,
                     whole = smaller(curve_time_if_failing(curve, FAR_TAIL) - plot->start, 3.5 * body);
        log_span += log(whole) / (double)plot->chart->curves;
        least = larger(least, smaller(whole, 1.5 * body));
    }
    plot->end = plot->start + smaller(larger(least, exp(log_span)), 1e300);
}

static void span_data(struct time_plot *plot)
{
    const struct sample *sample = plot->chart->sample;
    double earliest = INFINITY, origin = INFINITY;
    for (size_t i = 0; i < sample->rows; i++)
        earliest = smaller(earliest, sample->time[i]);
    for (size_t g = 0; g < plot->chart->groups; g++) {
        origin = smaller(origin, plot->chart->empirical[g].origin);
        plot->end = larger(plot->end, estimate_end(&plot->chart->empirical[g]));
    }
    plot->end = larger(plot->end, earliest);
    const double range = plot->end - earliest;
    const bool is_far_from_zero = earliest < 0 || (range > 0 && earliest > 3 * range);
    plot->start = isfinite(origin) ? origin : is_far_from_zero ? earliest - 0.2 * range : 0;
}

/* The data of these subgroups, and most of the life at each that --at asks for. Where lives differ as they do
 * in an accelerated test, only a logarithmic axis can show them all. */
static void span_conditions(struct time_plot *plot, size_t first, size_t end)
{
    const struct chart *chart = plot->chart;
    double early = INFINITY, shortest = INFINITY, longest = 0;
    plot->start = 0;
    plot->end = -INFINITY;
    for (size_t g = first; chart->empirical && g < end; g++) {
        const struct empirical *empirical = &chart->empirical[g];
        plot->end = larger(plot->end, estimate_end(empirical));
        early = empirical->falls ? smaller(early, empirical->fall->to) : early;
    }
    bool is_positive = true;
    for (const struct curve *curve = chart->curve; curve < chart->curve + chart->curves; curve++) {
        const double median = curve_time_if_failing(curve, M_LN2);
        if (curve->group < first || curve->group >= end || !isfinite(median))
            continue;
        is_positive = is_positive && !curve->member.law->whole_line;
        early = smaller(early, curve_time_if_failing(curve, 0.01));
        shortest = smaller(shortest, median);
        longest = larger(longest, median);
        if (chart->subgroup[curve->group].is_wanted)
            plot->end =
                larger(plot->end, smaller(curve_time_if_failing(curve, 4), median + 10 * fabs(median)));
    }
    const struct plot_request *request = chart->request;
    plot->is_log = is_positive && longest > 5 * shortest && early > 0 && plot->term != LOG_DENSITY &&
                   !(request->x.low <= 0 || request->x.high <= 0);
    plot->end = isfinite(plot->end) ? plot->end : 1;
    if (plot->is_log)
        plot->start = larger(0.8 * early, 1e-4 * shortest);
    else if (early < 0)
        plot->start = early - 0.1 * (plot->end - early);
}

static void choose_span(struct time_plot *plot, size_t first, size_t end)
{
    const struct axis_request *asked = &plot->chart->request->x;
    if (plot->chart->subgroup)
        span_conditions(plot, first, end);
    else if (plot->chart->empirical)
        span_data(plot);
    else
        span_laws(plot);
    plot->from = isnan(asked->low) ? plot->start : asked->low;
    plot->to = isnan(asked->high) ? plot->end + 0.04 * (plot->end - plot->start) : asked->high;
    if (!(plot->to > plot->from) && isnan(asked->high))
        plot->to = plot->from + larger(1, fabs(plot->from));
    else if (!(plot->to > plot->from))
        plot->from = plot->is_log ? plot->to / 10 : plot->to - larger(1, fabs(plot->to));
}

/* That share of the way along the axis, from a time to its end. */
static double time_along(const struct time_plot *plot, double from, double share, double out_of)
{
    return plot->is_log ? from * pow(plot->to / from, share / out_of)
                        : from + (plot->to - from) * share / out_of;
}

/* Where every unit entered late, the data say nothing of earlier ages, and the law is drawn likewise. */
static double origin_of(const struct time_plot *plot, const struct curve *curve)
{
    const bool applies = plot->chart->empirical && plot->term != LOG_HAZARD;
    const double origin =
        applies ? plot->chart->empirical[curve->group == ALL_GROUPS ? 0 : curve->group].origin : -INFINITY;
    return origin > 0 || curve->member.law->whole_line ? origin : -INFINITY;
}

/* Even steps, with quantiles between them to catch a narrow peak. */
static void choose_times(const struct time_plot *plot, const struct curve *curve, double *time)
{
    const double from = larger(plot->from, origin_of(plot, curve));
    for (size_t i = 0; i < EVEN_POINTS; i++)
        time[i] = time_along(plot, from, larger(1e-4, (double)i), EVEN_POINTS - 1);
    for (size_t i = 0; i < QUANTILE_POINTS; i++) {
        const double log_odds = 14 * ((double)i / (QUANTILE_POINTS - 1) - 0.5);
        time[EVEN_POINTS + i] =
            clamp(curve_time_if_failing(curve, log_one_plus_exp(log_odds)), time[0], plot->to);
    }
    order_sort(time, NULL, POINTS, plot->chart->arena);
}

/* Where every unit had to fail by some age, the law is drawn given that, unless it supplied the rest. */
static double horizon_of(const struct time_plot *plot, const struct curve *curve)
{
    const struct empirical *empirical = plot->chart->empirical;
    return empirical ? empirical[curve->group == ALL_GROUPS ? 0 : curve->group].horizon : INFINITY;
}

/* The height that a curve needs up to a time, which leaves out a pole at either end of life. */
static double height_of(const struct time_plot *plot, const struct layer *line, double until,
                        bool may_start_late)
{
    const struct vertex *first = line->vertex, *end = line->vertex + line->count, *last = end - 1;
    while (may_start_late && first < last && !(first->y > 0 && isfinite(first->y)))
        first++;
    while (last > first && !(last->y > 0 && isfinite(last->y)))
        last--;
    const double margin = 0.02 * (plot->to - plot->from),
                 from = first > line->vertex ? first->x + margin : time_along(plot, plot->from, 0.02, 1),
                 to = last + 1 < end ? last->x - margin : INFINITY;
    double highest = 0, highest_within = 0;
    for (const struct vertex *own = line->vertex; own < end; own++) {
        if (!isfinite(own->y) || (own > line->vertex && own->x > until))
            continue;
        highest = larger(highest, own->y);
        if (own->x > from && own->x < to)
            highest_within = larger(highest_within, own->y);
    }
    const bool has_pole = (first->y >= highest || (isfinite(to) && last->y >= highest)) &&
                          highest > 1.6 * highest_within && highest_within > 0;
    return has_pole ? 1.2 * highest_within : highest;
}

/* Returns the height that it needs. */
static double draw_law(const struct time_plot *plot, struct panel *panel, const struct curve *curve)
{
    const struct law *law = curve->member.law;
    const double origin = origin_of(plot, curve), horizon = horizon_of(plot, curve);
    const double log_start = isfinite(origin) ? curve_value(curve, LOG_SURVIVAL, origin) : 0,
                 failing = isfinite(horizon) ? -expm1(curve_value(curve, LOG_SURVIVAL, horizon)) : 1;
    struct layer *line = panel_layer(panel, curve->style, curve->name);
    double time[POINTS];
    const double far_tail = !plot->chart->subgroup && (plot->chart->empirical || plot->chart->curves == 1)
                                ? INFINITY
                                : curve_time_if_failing(curve, FAR_TAIL);
    choose_times(plot, curve, time);
    for (size_t i = 0; i < POINTS && time[i] <= horizon; i++) {
        const bool is_before_life = time[i] <= 0 && !law->whole_line && plot->term != LOG_SURVIVAL;
        const double log_value =
            is_before_life ? -INFINITY : curve_value(curve, plot->term, time[i]) - log_start;
        layer_add(line, time[i],
                  isfinite(horizon) && plot->term == LOG_SURVIVAL ? 1 + expm1(log_value) / failing
                                                                  : exp(log_value) / failing);
    }
    const bool jumps = law->threshold != NO_PARAMETER && !law->parameter[law->threshold].is_gradual;
    return line->count > 0 ? height_of(plot, line, far_tail, !jumps) : 0;
}

static bool draw_band(const struct time_plot *plot, struct panel *panel, const struct curve *curve)
{
    if (plot->term == LOG_DENSITY || plot->families > 1 || isfinite(origin_of(plot, curve)) ||
        isfinite(horizon_of(plot, curve)))
        return true;
    const double from = curve->member.law->whole_line ? plot->from : larger(0, plot->from);
    double time[BAND_POINTS];
    for (size_t i = 0; i < BAND_POINTS; i++)
        time[i] = plot->is_log ? time_along(plot, from, (double)i, BAND_POINTS - 1)
                               : time_along(plot, from, pow((double)(i + 1) / BAND_POINTS, 1.5), 1);
    return plot->to <= from ||
           band_draw(plot->chart, panel, curve, plot->term == LOG_SURVIVAL ? "survival" : "hazard", NULL,
                     time, time);
}

/* Returns the height that the estimate needs. */
static double draw_data(const struct time_plot *plot, struct panel *panel, size_t group)
{
    struct chart *chart = plot->chart;
    const struct empirical *empirical = &chart->empirical[group];
    if (empirical->origin > 0 && plot->term != LOG_HAZARD)
        figure_explain(&chart->figure, "%sgiven survival to age %s", group_prefix(chart, group),
                       short_number(empirical->origin, 6, chart->arena));
    explain_horizon(chart, group);
    struct layer **added = panel->end;
    plot->draw_estimate(chart, panel, group, plot->is_log ? 0 : plot->start);
    if ((chart->subgroup || chart->causes) && chart->curves > 0 && plot->term != LOG_DENSITY)
        figure_explain(&chart->figure, "thin lines are the data's own estimates");
    return layers_extent(*added, true, (struct extent){0, DBL_MAX}).high;
}

/* The foot of a logarithmic axis, under each law's hazard through the body of its life. */
static double lowest_hazard(const struct chart *chart)
{
    static const double cumhaz[] = {0.02, M_LN2, 3};
    double lowest = INFINITY;
    for (const struct curve *curve = chart->curve; curve < chart->curve + chart->curves; curve++)
        for (size_t i = 0; i < COUNT_OF(cumhaz); i++) {
            const double hazard =
                exp(curve_value(curve, LOG_HAZARD, curve_time_if_failing(curve, cumhaz[i])));
            lowest = hazard > 0 ? smaller(lowest, hazard) : lowest;
        }
    return lowest / 3;
}

/* Where few ever fail, an axis from 0 would show only a level line. */
static void close_in_on_plateau(struct panel *panel)
{
    const double fall = 1 - layers_extent(panel->layers, true, (struct extent){0, 1}).low;
    if (fall > 0 && fall < 0.25) {
        panel->y.low = 1 - 2 * fall;
        panel->y.high = 1 + 0.06 * fall;
    }
}

static bool draw_group(const struct time_plot *plot, struct panel *panel, size_t group, bool is_last,
                       double *highest)
{
    const struct chart *chart = plot->chart;
    if (chart->empirical && !chart->empirical[group].fault)
        *highest = larger(*highest, draw_data(plot, panel, group));
    for (const struct curve *curve = chart->curve; curve < chart->curve + chart->curves; curve++) {
        if (!curve_follows(curve, group, is_last))
            continue;
        *highest = larger(*highest, draw_law(plot, panel, curve));
        if (!draw_band(plot, panel, curve))
            return false;
    }
    return true;
}

static bool draw_panel(const struct time_plot *plot, size_t first, size_t end)
{
    struct chart *chart = plot->chart;
    struct panel *panel = figure_panel(&chart->figure, "Time", plot->label);
    panel->title = panel_title(chart, first, plot->apart);
    if (plot->families == 1)
        panel_name_family(chart, panel, plot->family->law);
    double highest = 0;
    for (size_t view = 0; view <= chart->causes; view++) {
        chart_turn_to(chart, view);
        for (size_t g = first; g < end; g++)
            if (!draw_group(plot, panel, g, g + 1 == end, &highest))
                return false;
    }
    panel->x.low = plot->from;
    panel->x.high = plot->to;
    panel->y.low = 0;
    panel->y.high = plot->term == LOG_SURVIVAL ? 1.03 : 1.08 * highest;
    panel->x.kind = plot->is_log ? AXIS_LOG : AXIS_LINEAR;
    if (plot->term == LOG_SURVIVAL && plot->families > 0 && law_has_cured_part(plot->family->law))
        close_in_on_plateau(panel);
    const struct plot_request *request = chart->request;
    const bool has_steps = request->covariates && request->covariates->steps && chart->curves > 0;
    if (plot->term == LOG_HAZARD && (plot->is_log || has_steps) &&
        !(request->y.low <= 0 || request->y.high <= 0))
        panel->y = (struct axis){AXIS_LOG, plot->label, smaller(lowest_hazard(chart), highest / 10),
                                 .high = 1.5 * highest};
    return true;
}

static bool draw_panels(struct time_plot plot)
{
    struct chart *chart = plot.chart;
    if (!chart_can_add(chart, panel_count(chart, plot.apart),
                       chart->request->panels ? "leave out --panels"
                                              : "draw fewer groups or families at a time") ||
        !curves_gather(chart, plot.family, plot.families))
        return false;
    if (plot.passes_horizons)
        estimates_pass_horizons(chart);
    views_gather(chart, plot.family,
                 plot.term != LOG_DENSITY); /* causes' histograms would hide one another */
    choose_span(&plot, 0, chart->groups);
    bool ok = true;
    for (size_t g = 0; ok && g < chart->groups; g = panel_end(chart, g, plot.apart)) {
        if (chart->subgroup && plot.apart && plot.term == LOG_DENSITY)
            choose_span(&plot, g, g + 1);
        ok = draw_panel(&plot, g, panel_end(chart, g, plot.apart));
    }
    return ok;
}

static bool draw(struct chart *chart, enum term term, const char *title, const char *label,
                 estimate_drawer *draw_estimate)
{
    const struct plot_request *request = chart->request;
    struct time_plot plot = {chart,
                             term,
                             label,
                             draw_estimate,
                             .start = INFINITY,
                             .end = -INFINITY,
                             .family = request->family,
                             .families = request->families};
    /* Conditions' histograms would hide one another. */
    plot.apart =
        request->panels || chart->causes || (term == LOG_DENSITY && request->covariates && chart->sample);
    plot.passes_horizons =
        (term == LOG_HAZARD || chart->causes) && chart->sample && sample_has_horizon(chart->sample);
    if (!conditions_as_groups(chart))
        return false;
    if (chart->sample)
        estimates_gather(chart);
    chart->figure.title = request->families != 1
                              ? title
                              : arena_printf(chart->arena, "%s: %s%s", title, request->family->law->title,
                                             request->givens ? "" : " fit");
    if (!(chart->subgroup || chart->causes || plot.passes_horizons) || request->families == 0)
        return draw_panels(plot);
    /* The colours are taken, or the estimates rest on the fit, so each family has its own panels. */
    for (plot.families = 1; plot.family < request->family + request->families; plot.family++)
        if (!draw_panels(plot))
            return false;
    return true;
}

static bool draw_survival(struct chart *chart)
{
    return draw(chart, LOG_SURVIVAL, "Survival function", "Probability of survival", draw_survival_estimate);
}

static bool draw_density(struct chart *chart)
{
    return draw(chart, LOG_DENSITY, "Density", "Density", draw_density_estimate);
}

static bool draw_hazard(struct chart *chart)
{
    return draw(chart, LOG_HAZARD, "Hazard function", "Hazard rate", draw_hazard_estimate);
}

const struct plot_kind plot_survival = {"survival", STREAM_SAMPLES, NAMES_REFUSED, DRAWS_MODEL | TAKES_AT,
                                        draw_survival};
const struct plot_kind plot_density = {"density", STREAM_SAMPLES, NAMES_REFUSED, DRAWS_MODEL | TAKES_AT,
                                       draw_density};
const struct plot_kind plot_hazard = {"hazard", STREAM_SAMPLES, NAMES_REFUSED, DRAWS_MODEL | TAKES_AT,
                                      draw_hazard};
