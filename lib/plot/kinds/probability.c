/* Kind probability. A law's paper has its quantiles up the side, which makes the law a straight line.
 * For a Weibull, say, every member gives the same paper; for a gamma each shape has its own. */
#include "law/member.h"
#include "num/logspace.h"
#include "num/vector.h"
#include "plot/data/confidence_band.h"
#include "plot/data/empirical_curves.h"
#include "plot/kinds/kinds.h"

enum { LINE_POINTS = 120, MOST_POSITIONS = 6000 };

/* A group's points, as times and cumulative hazards. */
struct positions {
    double *time, *cumhaz;
    size_t count;
};

struct sheet_of_paper {
    struct chart *chart;
    struct member paper;
    double low, high; /* the cumulative hazards at its foot and its top */
    struct panel *panel;
};

static double height_of(const struct member *paper, double cumhaz)
{
    return member_place(paper, cumhaz);
}

static double log_odds_of(double cumhaz)
{
    return cumhaz + log_one_minus_exp(-cumhaz);
}

static const struct curve *curve_of(struct curves curves, size_t group)
{
    for (size_t i = 0; i < curves.count; i++)
        if (curve_is_of(&curves.of[i], group))
            return &curves.of[i];
    return NULL;
}

/* Half-way up the step at a failure, and at the top of one that lies between inspections; under late
 * entry the law supplies the hazard that went before (Meeker and Escobar 1998, chapters 6 and 11). */
static double position_of(const struct empirical *empirical, size_t j, double cumhaz_at_origin)
{
    const struct fall *fall = &empirical->fall[j];
    const double before = empirical_cumhaz_before(empirical, j);
    return cumhaz_at_origin +
           (fall->from < fall->to ? fall->cumhaz : before - log1p(expm1(before - fall->cumhaz) / 2));
}

static struct positions positions_of(struct chart *chart, const struct empirical *empirical,
                                     const struct law *law, const struct curve *curve)
{
    const size_t falls = empirical->fault ? 0 : empirical->falls;
    struct positions found = {arena_doubles(chart->arena, falls), arena_doubles(chart->arena, padded(falls)),
                              0};
    const bool is_late = curve && isfinite(empirical->origin);
    const double at_origin = is_late ? -member_value(&curve->member, LOG_SURVIVAL, empirical->origin) : 0;
    if (at_origin > 0)
        figure_explain(&chart->figure, "points adjusted for late entry by the fitted law");
    for (size_t j = 0; j < falls; j++) {
        const double time = empirical->fall[j].to, cumhaz = position_of(empirical, j, at_origin);
        const size_t last = found.count - 1;
        if (time <= 0 && !law->whole_line)
            notes_add(&chart->notes, NOTE,
                      "failures at time 0 count, but have no place on a logarithmic axis");
        else if (isinf(cumhaz))
            notes_add(
                &chart->notes, NOTE,
                "an inspection by which every unit had failed counts, but 100%% has no place on the paper");
        else if (falls <= MOST_POSITIONS || found.count == 0 ||
                 log_odds_of(cumhaz) - log_odds_of(found.cumhaz[last]) > 0.005 ||
                 fabs(time - found.time[last]) > 2e-3 * fabs(time)) {
            found.time[found.count] = time;
            found.cumhaz[found.count++] = cumhaz;
        }
    }
    return found;
}

/* Whether the curve is a straight line on the paper. */
static bool lies_straight(const struct curve *curve, const struct curve *paper)
{
    static const double probe[] = {0.01, 0.5, 4};
    double x[3], y[3];
    for (size_t i = 0; i < 3; i++) {
        x[i] = member_place(&curve->member, probe[i]);
        y[i] = member_place(&paper->member, probe[i]);
    }
    return fabs((x[1] - x[0]) / (x[2] - x[0]) - (y[1] - y[0]) / (y[2] - y[0])) < 1e-5;
}

static void add_percent(const struct sheet_of_paper *sheet, double cumhaz, const char *text)
{
    struct axis *axis = &sheet->panel->y;
    if (cumhaz >= sheet->low && cumhaz <= sheet->high)
        axis->tick[axis->ticks++] = (struct tick){height_of(&sheet->paper, cumhaz), text};
}

static void rule_percentages(const struct sheet_of_paper *sheet)
{
    enum { DECADES = 15 };
    static const double first[] = {50, 10, 90, 1, 99},
                        later[] = {5, 20, 2, 70, 30, 95, 80, 40, 60, 3, 0.5, 0.2, 0.05, 0.02};
    struct arena *arena = sheet->chart->arena;
    struct axis *axis = &sheet->panel->y;
    *axis = (struct axis){
        AXIS_OWN_TICKS,
        axis->label,
        height_of(&sheet->paper, sheet->low),
        height_of(&sheet->paper, sheet->high),
        arena_take(arena, COUNT_OF(first) + COUNT_OF(later) + DECADES + DECADES, sizeof(struct tick)),
        0};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        add_percent(sheet, -log1p(-first[i] / 100), arena_printf(arena, "%g", first[i]));
    for (int decade = 1; decade <= DECADES; decade++) {
        const double tail = pow(10, -decade - 2);
        add_percent(sheet, -log1p(-tail),
                    decade > 5 ? arena_printf(arena, "1e-%d", decade)
                               : arena_printf(arena, "%.*f", decade, 100 * tail));
        add_percent(sheet, -log(tail), arena_printf(arena, "%.*f", decade, 100 - 100 * tail));
    }
    for (size_t i = 0; i < COUNT_OF(later); i++)
        add_percent(sheet, -log1p(-later[i] / 100), arena_printf(arena, "%g", later[i]));
}

/* From the 1% life at least, and a little past the points at both ends. */
static void choose_percentages(struct sheet_of_paper *sheet, const struct positions *positions, size_t groups)
{
    const struct axis_request *asked = &sheet->chart->request->y;
    double lowest = INFINITY, highest = -INFINITY;
    for (const struct positions *p = positions; p < positions + groups; p++)
        if (p->count > 0) {
            lowest = smaller(lowest, log_odds_of(p->cumhaz[0]));
            highest = larger(highest, log_odds_of(p->cumhaz[p->count - 1]));
        }
    const double top = lowest > highest ? 4.7 : highest > 1 ? larger(4.7, highest + 0.4) : highest + 1.5;
    sheet->low =
        isnan(asked->low) ? log_one_plus_exp(smaller(-4.7, lowest - 0.4)) : -log1p(-asked->low / 100);
    sheet->high =
        isnan(asked->high) ? larger(log_one_plus_exp(top), 2 * sheet->low) : -log1p(-asked->high / 100);
    sheet->low = sheet->low < sheet->high ? sheet->low : sheet->high / 10;
}

/* Cumulative hazards from the foot of the paper to its top. */
static void climb_paper(const struct sheet_of_paper *sheet, size_t count, double *cumhaz, double *height)
{
    const double low = log_odds_of(sheet->low), high = log_odds_of(sheet->high);
    for (size_t i = 0; i < count; i++) {
        cumhaz[i] = log_one_plus_exp(low + (high - low) * (double)i / (double)(count - 1));
        height[i] = height_of(&sheet->paper, cumhaz[i]);
    }
}

static bool draw_law(const struct sheet_of_paper *sheet, const struct curve *curve, int colour)
{
    struct curve drawn = *curve;
    drawn.style = (struct style){MARK_LINE, curve->group == ALL_GROUPS ? curve->style.colour : colour, 0};
    if (sheet->chart->request->families > 1)
        drawn.name = arena_printf(sheet->chart->arena, "%s, %s", curve->member.law->title, curve->name);
    struct layer *line = panel_layer(sheet->panel, drawn.style, drawn.name);
    double cumhaz[LINE_POINTS], height[LINE_POINTS];
    climb_paper(sheet, LINE_POINTS, cumhaz, height);
    for (size_t i = 0; i < LINE_POINTS; i++)
        layer_add(line, curve_time(curve, cumhaz[i]), height[i]);
    climb_paper(sheet, BAND_POINTS, cumhaz, height);
    return band_draw(sheet->chart, sheet->panel, &drawn, "quantile", cumhaz, height);
}

static void draw_points(const struct sheet_of_paper *sheet, const struct positions *positions,
                        struct style style, const char *name)
{
    struct layer *points = panel_layer(sheet->panel, style, name);
    if (positions->count == 0)
        return;
    vector_pad(positions->cumhaz, positions->count);
    double *height = arena_copy(sheet->chart->arena, positions->cumhaz, padded(positions->count));
    member_places(&sheet->paper, height, positions->count);
    for (size_t i = 0; i < positions->count; i++)
        layer_add(points, positions->time[i], height[i]);
}

/* One family's share of the plot. */
struct family_plot {
    struct chart *chart;
    const struct law *law;
    int colour;
    const struct empirical *empirical;
    struct positions *positions;
    struct curves curves;
};

static const char *panel_title(const struct family_plot *plot, size_t group, bool is_alone)
{
    const char *family = plot->chart->request->families > 1 ? plot->law->title : NULL;
    return !is_alone ? family
           : family  ? arena_printf(plot->chart->arena, "%s%s", group_prefix(plot->chart, group), family)
                     : group_title(plot->chart, group);
}

static bool draw_panel(const struct family_plot *plot, size_t first, size_t end)
{
    static const double plain_member[MAX_PARAMETERS];
    struct chart *chart = plot->chart;
    const size_t groups = chart->groups;
    const struct curve *own = curve_of(plot->curves, first),
                       *paper = own || !plot->curves.count ? own : plot->curves.of;
    struct sheet_of_paper sheet = {chart,
                                   member_of(plot->law, paper ? paper->member.coordinate : plain_member), 0,
                                   0, figure_panel(&chart->figure, "Time", "Percent failed")};
    sheet.panel->title = panel_title(plot, first, end - first < groups);
    sheet.panel->x.kind = plot->law->whole_line ? AXIS_LINEAR : AXIS_LOG;
    choose_percentages(&sheet, plot->positions, groups);
    rule_percentages(&sheet);
    for (size_t g = first; g < end; g++) {
        draw_points(&sheet, &plot->positions[g],
                    (struct style){MARK_POINTS, groups > 1 ? (int)g : COLOUR_BLACK, (int)g},
                    steps_name(chart, &plot->empirical[g], g));
        for (const struct curve *curve = plot->curves.of; curve < plot->curves.of + plot->curves.count;
             curve++)
            if ((curve->group == g || (curve->group == ALL_GROUPS && g + 1 == end)) &&
                !draw_law(&sheet, curve, groups > 1 ? (int)g : plot->colour))
                return false;
    }
    return true;
}

static bool draw_family(struct chart *chart, const struct empirical *empirical, size_t family)
{
    const struct specification *specification = &chart->request->family[family];
    const size_t groups = chart->groups;
    const struct family_plot plot = {chart,
                                     specification->law,
                                     (int)family,
                                     empirical,
                                     arena_take(chart->arena, groups, sizeof(struct positions)),
                                     curves_gather(chart, specification, 1)};
    size_t together = chart->request->panels ? 1 : groups;
    for (size_t g = 0; g < groups; g++) {
        const struct curve *curve = curve_of(plot.curves, g);
        plot.positions[g] = positions_of(chart, &empirical[g], plot.law, curve);
        together = curve && !lies_straight(curve, plot.curves.of) ? 1 : together;
    }
    bool ok = chart_can_add(chart, together == 1 ? groups : 1, "draw fewer groups or families at a time");
    for (size_t g = 0; ok && g < groups; g += together)
        ok = draw_panel(&plot, g, g + together);
    return ok;
}

static bool draw(struct chart *chart)
{
    const struct plot_request *request = chart->request;
    if (request->families == 0)
        return bad_usage(chart->error,
                         "a probability plot is drawn on a family's own paper; name one, as in -d weibull");
    if (request->y.low <= 0 || request->y.low >= 100 || request->y.high <= 0 || request->y.high >= 100)
        return bad_usage(chart->error,
                         "--yrange: on probability paper the ends are percentages, above 0 and below 100");
    chart->figure.title = request->families > 1 ? "Probability plots"
                                                : arena_printf(chart->arena, "Probability plot: %s",
                                                               request->family->law->title);
    if (request->givens == 0)
        figure_explain(&chart->figure, "maximum-likelihood fit");
    const struct empirical *empirical = steps_estimate(chart);
    for (size_t family = 0; family < request->families; family++)
        if (!draw_family(chart, empirical, family))
            return false;
    return true;
}

const struct plot_kind plot_probability = {"probability", STREAM_SAMPLES, .draw = draw,
                                           .refuses_names = true};
