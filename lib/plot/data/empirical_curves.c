/* The data's own survival function, density and hazard, with no family assumed. */
#include "num/logspace.h"
#include "plot/data/curves.h"
#include "plot/layout/text.h"

void estimates_gather(struct chart *chart)
{
    struct empirical *empirical = empirical_past_early_ends(chart->sample, chart->arena);
    chart->empirical = chart->nonparametric = empirical;
    for (size_t g = 0; g < chart->groups; g++) {
        /* In a sample that was made for the plot, an empty group is no fault. */
        if (chart->sample != chart->whole && empirical[g].units == 0) {
            empirical[g].origin = -INFINITY;
            continue;
        }
        const char *doubt =
            empirical[g].fault ? empirical[g].fault : empirical_doubt(&empirical[g], chart->arena);
        if (doubt)
            notes_add(&chart->notes, NOTE, "%s%s", group_prefix(chart, g), doubt);
    }
    if (sample_has_load(chart->sample))
        figure_explain(&chart->figure, "for a unit under a load of 1");
}

void explain_horizon(struct chart *chart, size_t group)
{
    const struct empirical *empirical = &chart->empirical[group];
    if (empirical->horizon < INFINITY)
        figure_explain(&chart->figure, "%sgiven failure by age %s", group_prefix(chart, group),
                       short_number(empirical->horizon, 6, chart->arena));
}

const char *estimate_name(const struct chart *chart, size_t group, const char *name)
{
    if (chart->causes && (chart->cause != ALL_CAUSES || chart->groups > 1 || chart->subgroup))
        return cause_title(chart, chart->cause);
    name = chart->causes ? cause_title(chart, ALL_CAUSES) : name;
    const struct subgroup *own = chart->subgroup ? &chart->subgroup[group] : NULL;
    /* Panels share a legend, so there an entry must serve every group. */
    if (own && (chart->panel_per_group || !own->has_units))
        return chart->panel_per_group ? own->name : group_title(chart, group);
    if (own)
        return arena_printf(chart->arena, "%s%.0f of %.0f failed", group_prefix(chart, group),
                            chart->empirical[group].failures, chart->empirical[group].units);
    return arena_printf(chart->arena, "%s%s, %.0f of %.0f failed", group_prefix(chart, group), name,
                        chart->empirical[group].failures, chart->empirical[group].units);
}

/* Beside laws, the estimate has thin lines, and is black if it needs no group's colour. */
static struct style style_of(const struct chart *chart, size_t group, enum mark mark)
{
    return (struct style){
        mark == MARK_LINE && chart->curves > 0 ? MARK_THIN_LINE : mark,
        chart->curves == 0 || groups_have_colours(chart) ? group_colour(chart, group) : COLOUR_BLACK, 0};
}

double estimate_end(const struct empirical *empirical)
{
    return empirical->falls ? larger(empirical->end, empirical->fall[empirical->falls - 1].to)
                            : empirical->end;
}

static double survival_before(const struct empirical *empirical, size_t fall)
{
    return exp(-empirical_cumhaz_before(empirical, fall));
}

/* After the falls that are over by this time. */
static double survival_at(const struct empirical *empirical, double time)
{
    return survival_before(empirical, empirical_falls_by(empirical, time));
}

/* Greenwood's, on the scale of ln(-ln S). */
static double band_end(const struct fall *fall, double z)
{
    return isinf(fall->cumhaz) ? 0 : exp(-fall->cumhaz * exp(z * sqrt(fall->variance) / fall->cumhaz));
}

static void shade_greenwood(struct chart *chart, struct panel *panel, size_t group)
{
    const struct empirical *empirical = &chart->empirical[group];
    const size_t falls = empirical->falls;
    struct layer *band = panel_layer(panel, style_of(chart, group, MARK_BAND), NULL);
    for (size_t i = 0; i < 2 * falls; i++) {
        const bool outward = i < falls;
        const size_t j = outward ? i : 2 * falls - 1 - i;
        const struct fall *fall = &empirical->fall[j];
        const double next = j + 1 < falls ? fall[1].to : isinf(fall->cumhaz) ? fall->to : empirical->end;
        const double height = band_end(fall, (outward ? 1 : -1) * chart->request->confidence.z);
        layer_add(band, outward ? fall->to : next, height);
        layer_add(band, outward ? next : fall->to, height);
    }
    figure_explain(&chart->figure, "pointwise %s confidence band (Greenwood, log-log)", chart->level);
}

/* So many that they would hide the line are left out. */
static void mark_survivors(struct chart *chart, struct panel *panel, size_t group)
{
    enum { MOST_MARKS = 300 };
    const struct sample *sample = chart->sample;
    struct layer *marks = panel_layer(panel, style_of(chart, group, MARK_CROSSES), NULL);
    for (size_t i = 0; i < sample->rows && marks->count <= MOST_MARKS; i++)
        if (sample->status[i] == STATUS_RIGHT && sample_row(sample, i).group == group)
            layer_add(marks, sample->time[i], survival_at(&chart->empirical[group], sample->time[i]));
    if (marks->count > MOST_MARKS)
        marks->count = 0;
    if (marks->count > 0)
        figure_explain(&chart->figure, "marks show censored units");
}

/* The line across a fall is only a guide; its end is what the data say. */
static void mark_known_points(const struct chart *chart, struct panel *panel, size_t group)
{
    enum { MOST_POINTS = 60 };
    const struct empirical *empirical = &chart->empirical[group];
    struct layer *points = panel_layer(panel, style_of(chart, group, MARK_POINTS), NULL);
    for (size_t j = 0; j < empirical->falls && empirical->falls <= MOST_POINTS; j++)
        if (empirical->fall[j].from < empirical->fall[j].to)
            layer_add(points, empirical->fall[j].to, survival_before(empirical, j + 1));
}

void draw_survival_estimate(struct chart *chart, struct panel *panel, size_t group, double start)
{
    enum { MOST_BANDS = 4 }; /* of conditions, beyond which they hide one another */
    static const char *const method[] = {
        [KAPLAN_MEIER] = "Kaplan-Meier", [TURNBULL] = "Turnbull", [LYNDEN_BELL] = "Lynden-Bell"};
    const struct empirical *empirical = &chart->empirical[group];
    struct layer *line = panel_layer(panel, style_of(chart, group, MARK_LINE),
                                     estimate_name(chart, group, method[empirical->method]));
    struct layer *unknown = panel_layer(panel, style_of(chart, group, MARK_BAND), NULL);
    layer_add(line, larger(start, empirical->origin), 1);
    for (size_t j = 0; j < empirical->falls; j++) {
        const double from = larger(start, empirical->fall[j].from), to = empirical->fall[j].to;
        const double before = survival_before(empirical, j), after = survival_before(empirical, j + 1);
        layer_add(line, from, before);
        layer_add(line, to, after);
        if (chart->curves == 0 && from < to && before - after > 2e-3) {
            layer_add(unknown, from, before);
            layer_add(unknown, to, before);
            layer_segment(unknown, to, after, from, after);
        }
    }
    layer_add(line, estimate_end(empirical), survival_before(empirical, empirical->falls));
    if (unknown->count > 0)
        figure_explain(&chart->figure, "the estimate may lie anywhere in a shaded box");
    if (empirical->method == TURNBULL) {
        mark_known_points(chart, panel, group);
        return;
    }
    if (chart->curves == 0 && !chart->request->no_band && empirical->falls > 0 &&
        (!chart->subgroup || chart->request->panels || chart->groups <= MOST_BANDS))
        shade_greenwood(chart, panel, group);
    if (chart->cause == ALL_CAUSES)
        mark_survivors(chart, panel, group);
}

/* The share of the units that fail in a stretch of time, and the time that a unit lives in it on average. */
struct bin {
    double from, to, share, exposure;
    size_t next_fall;
};

/* Within a fall the hazard is taken to be level, or the density if nobody survives it. */
static double mean_survival(const struct empirical *empirical, size_t fall)
{
    const double rise = empirical->fall[fall].cumhaz - empirical_cumhaz_before(empirical, fall);
    return survival_before(empirical, fall) * (isinf(rise) ? 0.5 : rise > 0 ? -expm1(-rise) / rise : 1);
}

/* The bin after `last`. It ends at `to`, or later if the estimate is undefined there. */
static struct bin next_bin(const struct empirical *empirical, struct bin last, double to)
{
    struct bin bin = {last.to, to, 0, 0, last.next_fall};
    double time = bin.from;
    for (; bin.next_fall < empirical->falls; bin.next_fall++) {
        const size_t j = bin.next_fall;
        const struct fall *fall = &empirical->fall[j];
        if (fall->to > bin.to && fall->from >= bin.to)
            break;
        const double from = larger(time, fall->from), before = survival_before(empirical, j);
        bin.exposure += (from - time) * before + (fall->to - from) * mean_survival(empirical, j);
        bin.share -= before * expm1(empirical_cumhaz_before(empirical, j) - fall->cumhaz);
        time = fall->to;
        bin.to = larger(bin.to, time);
    }
    bin.exposure += (bin.to - time) * survival_before(empirical, bin.next_fall);
    return bin;
}

/* Rice's rule. */
static size_t bins_for(const struct chart *chart, const struct empirical *empirical, double factor)
{
    return chart->request->bins ? chart->request->bins
                                : (size_t)clamp(ceil(factor * cbrt(empirical->failures)), 1, 30 * factor);
}

void draw_density_estimate(struct chart *chart, struct panel *panel, size_t group, double start)
{
    const struct empirical *empirical = &chart->empirical[group];
    if (empirical->falls == 0)
        return;
    start = larger(start, empirical->origin);
    const double end = estimate_end(empirical);
    const double first = larger(start, empirical->fall[0].from), bins = (double)bins_for(chart, empirical, 2);
    const double span = end > first ? end - first : end - start;
    if (!(span > 0))
        return;
    const double width = chart->request->bins ? (end - start) / bins : round_step(0.6 * span / bins);
    const double base = chart->request->bins ? start : width * (ceil(first / width) - 1);
    struct layer *bars =
        panel_layer(panel, style_of(chart, group, MARK_AREA), estimate_name(chart, group, "data"));
    if (bars->style.colour == COLOUR_BLACK)
        bars->style.colour = COLOUR_GREY;
    struct bin bin = {.to = larger(start, base)};
    for (int i = 1; bin.to < end && i < 4 * bins + 4; i++) {
        double to = base + i * width;
        /* A sliver at the end would be all noise. */
        to = to > end - width / 2 ? end : to + 1e-9 * width;
        if (to < bin.to + width / 4 && to < end)
            continue;
        bin = next_bin(empirical, bin, to);
        layer_box(bars, bin.from, bin.to, bin.share / (bin.to - bin.from));
    }
}

/* The bins hold equal shares of the failures, so that the last are no noisier than the first. */
void draw_hazard_estimate(struct chart *chart, struct panel *panel, size_t group, double start)
{
    const struct empirical *empirical = &chart->empirical[group];
    const size_t bins = bins_for(chart, empirical, 1.2), falls = empirical->falls;
    const double all = -expm1(-empirical_cumhaz_before(empirical, falls));
    struct layer *line =
        panel_layer(panel, style_of(chart, group, MARK_LINE), estimate_name(chart, group, "data"));
    struct bin bin = {.to = larger(start, empirical->origin)};
    for (size_t j = 0, done = 0; j < falls; j++) {
        const size_t reached = (size_t)(-expm1(-empirical->fall[j].cumhaz) / all * (double)bins + 1e-9);
        const double to = j + 1 < falls ? empirical->fall[j].to : estimate_end(empirical);
        if ((reached <= done && j + 1 < falls) || to <= bin.to)
            continue;
        bin = next_bin(empirical, bin, to);
        layer_add(line, bin.from, bin.share / bin.exposure);
        layer_add(line, bin.to, bin.share / bin.exposure);
        done = reached;
    }
}
