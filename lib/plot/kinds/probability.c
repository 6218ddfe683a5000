/* Kind probability. A law's paper has its quantiles up the side, which makes the law a straight line.
 * For a Weibull, say, every member gives the same paper; for a gamma each shape has its own. A law that is
 * built from others is a curve on the paper of the first. */
#include "law/combined/parts.h"
#include "num/logspace.h"
#include "num/vector.h"
#include "plot/data/curves.h"
#include "plot/kinds/kinds.h"

enum { LINE_POINTS = 120, MOST_POSITIONS = 6000, SHAPE_RING = 5 };

/* A group's plotting positions, as times and cumulative hazards. */
struct positions {
    double *time, *cumhaz;
    size_t count;
};

/* One family's share of the plot. */
struct paper {
    struct chart *chart;
    const struct law *law;
    bool is_log;                 /* the axis of time */
    struct positions *positions; /* of each group, in each view */
    double low, high;            /* the cumulative hazards at its foot and its top */
    struct member member;        /* whose quantiles go up the side of the present panel */
};

static double log_odds_of(double cumhaz)
{
    return cumhaz + log_one_minus_exp(-cumhaz);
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

/* Each fall's number of rows that may lie in it and are known to be from the cause in view. A fall with none
 * is the fit's doing, so it raises later points but is not one itself. */
static const double *rows_known_in_falls(const struct chart *chart, size_t group)
{
    const struct empirical *empirical = &chart->empirical[group];
    double *known = arena_zeroed(chart->arena, empirical->falls + 1, sizeof *known);
    for (size_t i = 0; i < chart->sample->rows; i++) {
        const struct row row = sample_row(chart->sample, i);
        if (row.group != group || row.status == STATUS_RIGHT || row.causes != 1u << chart->cause)
            continue;
        known[empirical_falls_by(empirical, row.status == STATUS_FAIL ? nextafter(row.time, -INFINITY)
                                                                      : row_earliest(&row))]++;
        known[empirical_falls_by(empirical, row_latest(&row))]--;
    }
    for (size_t j = 1; j < empirical->falls; j++)
        known[j] += known[j - 1];
    return known;
}

static struct positions positions_of(struct chart *chart, size_t group, bool is_log)
{
    const struct empirical *empirical = &chart->empirical[group];
    const struct curve *curve = curve_of(chart, group);
    const size_t falls = empirical->fault ? 0 : empirical->falls;
    struct positions found = {arena_doubles(chart->arena, falls), arena_doubles(chart->arena, padded(falls)),
                              0};
    const bool is_late = curve && isfinite(empirical->origin);
    const double at_origin = is_late ? -curve_value(curve, LOG_SURVIVAL, empirical->origin) : 0;
    if (at_origin > 0)
        figure_explain(&chart->figure, "points adjusted for late entry by the fitted law");
    explain_horizon(chart, group);
    const double *known = chart->cause == ALL_CAUSES ? NULL : rows_known_in_falls(chart, group);
    for (size_t j = 0; j < falls; j++) {
        if (known && known[j] == 0)
            continue;
        const double time = empirical->fall[j].to, cumhaz = position_of(empirical, j, at_origin);
        const size_t last = found.count - 1;
        if (time <= 0 && is_log)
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

static struct member paper_of(struct member member)
{
    while (member.law->parts > 0) {
        size_t part = 0;
        while (part + 1 < law_causes(member.law) && member_lacks_cause(&member, part))
            part++;
        member = member_part(&member, part);
    }
    return member;
}

/* Whether one paper serves both. */
static bool lies_straight(const struct curve *curve, const struct curve *other)
{
    static const double cumhaz[] = {0.01, 0.5, 4};
    const struct member first = paper_of(curve->member), second = paper_of(other->member);
    double x[3], y[3];
    for (size_t i = 0; i < 3; i++) {
        x[i] = member_place(&first, cumhaz[i]);
        y[i] = member_place(&second, cumhaz[i]);
    }
    return fabs((x[1] - x[0]) / (x[2] - x[0]) - (y[1] - y[0]) / (y[2] - y[0])) < 1e-5;
}

/* From the 1% life at least, and a little past the points at both ends. */
static void choose_percentages(struct paper *paper)
{
    const struct axis_request *asked = &paper->chart->request->y;
    double lowest = INFINITY, highest = -INFINITY;
    for (const struct positions *p = paper->positions;
         p < paper->positions + paper->chart->groups * (paper->chart->causes + 1); p++)
        if (p->count > 0) {
            lowest = smaller(lowest, log_odds_of(p->cumhaz[0]));
            highest = larger(highest, log_odds_of(p->cumhaz[p->count - 1]));
        }
    const double top = lowest > highest ? 4.7 : highest > 1 ? larger(4.7, highest + 0.4) : highest + 1.5;
    paper->low =
        isnan(asked->low) ? log_one_plus_exp(smaller(-4.7, lowest - 0.4)) : -log1p(-asked->low / 100);
    paper->high =
        isnan(asked->high) ? larger(log_one_plus_exp(top), 2 * paper->low) : -log1p(-asked->high / 100);
    paper->low = paper->low < paper->high ? paper->low : paper->high / 10;
}

static void add_tick(const struct paper *paper, struct axis *axis, double cumhaz, const char *text)
{
    if (cumhaz >= paper->low && cumhaz <= paper->high)
        axis->tick[axis->ticks++] = (struct tick){member_place(&paper->member, cumhaz), text};
}

static void set_percent_axis(const struct paper *paper, struct axis *axis)
{
    enum { DECADES = 15 };
    static const double first[] = {50, 10, 90, 1, 99},
                        later[] = {5, 20, 2, 70, 30, 95, 80, 40, 60, 3, 0.5, 0.2, 0.05, 0.02};
    struct arena *arena = paper->chart->arena;
    axis->kind = AXIS_OWN_TICKS;
    axis->low = member_place(&paper->member, paper->low);
    axis->high = member_place(&paper->member, paper->high);
    axis->tick = arena_take(arena, COUNT_OF(first) + COUNT_OF(later) + DECADES + DECADES, sizeof *axis->tick);
    for (size_t i = 0; i < COUNT_OF(first); i++)
        add_tick(paper, axis, -log1p(-first[i] / 100), arena_printf(arena, "%g", first[i]));
    for (int decade = 1; decade <= DECADES; decade++) {
        const double tail = pow(10, -decade - 2);
        add_tick(paper, axis, -log1p(-tail),
                 decade > 5 ? arena_printf(arena, "1e-%d", decade)
                            : arena_printf(arena, "%.*f", decade, 100 * tail));
        add_tick(paper, axis, -log(tail), arena_printf(arena, "%.*f", decade, 100 - 100 * tail));
    }
    for (size_t i = 0; i < COUNT_OF(later); i++)
        add_tick(paper, axis, -log1p(-later[i] / 100), arena_printf(arena, "%g", later[i]));
}

/* Cumulative hazards from the foot of the paper to its top, evenly spaced in log odds. */
static void space_out(const struct paper *paper, size_t count, double *cumhaz, double *height)
{
    const double low = log_odds_of(paper->low), high = log_odds_of(paper->high);
    for (size_t i = 0; i < count; i++) {
        cumhaz[i] = log_one_plus_exp(low + (high - low) * (double)i / (double)(count - 1));
        height[i] = member_place(&paper->member, cumhaz[i]);
    }
}

/* Whether its curve may run level, so that quantiles would leap along it. */
static bool may_level_off(const struct law *law)
{
    return law_has_combiner(law, COMBINE_CURE) || law_has_combiner(law, COMBINE_MIX);
}

/* Times from the foot of the paper to its top, or to the end of the data if the curve levels off first. */
static void space_times(const struct paper *paper, const struct curve *curve, size_t count, double *time)
{
    const struct chart *chart = paper->chart;
    const double top = curve_time(curve, paper->high), asked = chart->request->x.high;
    double from = curve_time(curve, paper->low), to = top < LAST_TIME ? top : curve_time_if_failing(curve, 4);
    for (size_t g = 0; g < chart->groups && !(top < LAST_TIME); g++)
        to = larger(larger(to, estimate_end(&chart->nonparametric[g])), asked);
    from = from < to ? from : curve_time_if_failing(curve, 0.01);
    from = paper->is_log && from <= 0 ? 1e-3 * to : from;
    for (size_t i = 0; i < count; i++) {
        const double share = (double)i / (double)(count - 1);
        time[i] = paper->is_log ? from * pow(to / from, share) : from + (to - from) * share;
    }
}

static bool draw_along_time(const struct paper *paper, struct panel *panel, const struct curve *curve,
                            struct layer *line)
{
    double time[3 * LINE_POINTS];
    space_times(paper, curve, COUNT_OF(time), time);
    for (size_t i = 0; i < COUNT_OF(time); i++)
        layer_add(line, time[i], member_place(&paper->member, -curve_value(curve, LOG_SURVIVAL, time[i])));
    space_times(paper, curve, BAND_POINTS, time);
    return band_draw(paper->chart, panel, curve, "survival", &paper->member, time, time);
}

static bool draw_law(const struct paper *paper, struct panel *panel, const struct curve *curve)
{
    struct layer *line = panel_layer(panel, curve->style, curve->name);
    line->may_overflow = curve->left_out != 0; /* a rare cause alone would take ages */
    if (may_level_off(curve->member.law))
        return draw_along_time(paper, panel, curve, line);
    double cumhaz[LINE_POINTS], height[LINE_POINTS];
    space_out(paper, LINE_POINTS, cumhaz, height);
    for (size_t i = 0; i < LINE_POINTS; i++)
        layer_add(line, curve_time(curve, cumhaz[i]), height[i]);
    space_out(paper, BAND_POINTS, cumhaz, height);
    return band_draw(paper->chart, panel, curve, "quantile", NULL, cumhaz, height);
}

static void draw_points(const struct paper *paper, struct panel *panel, size_t group,
                        const struct positions *positions)
{
    const int colour = group_colour(paper->chart, group);
    /* When the colours come round again, a condition takes another shape. */
    struct style style = {MARK_POINTS, groups_have_colours(paper->chart) ? colour : COLOUR_BLACK,
                          colour + (paper->chart->subgroup ? colour / COLOURS : 0)};
    if (colour == COLOUR_BLACK) /* the unit's are open, as they may lie on a cause's */
        style.pattern = SHAPE_RING;
    struct layer *points = panel_layer(panel, style, estimate_name(paper->chart, group, "data"));
    vector_pad(positions->cumhaz, positions->count);
    double *height = arena_copy(paper->chart->arena, positions->cumhaz, padded(positions->count));
    member_places(&paper->member, height, positions->count);
    for (size_t i = 0; i < positions->count; i++)
        layer_add(points, positions->time[i], height[i]);
}

static bool draw_panel(struct paper *paper, size_t first, bool apart)
{
    static const double plain_member[MAX_PARAMETERS];
    struct chart *chart = paper->chart;
    const struct curve *own = curve_of(chart, first);
    for (size_t view = 0; !own && view < chart->causes; view++) {
        chart_turn_to(chart, view);
        own = curve_of(chart, first);
    }
    paper->member = paper_of(own                 ? own->member
                             : chart->curves > 0 ? chart->curve->member
                                                 : member_of(paper->law, plain_member));
    struct panel *panel = figure_panel(&chart->figure, "Time", "Percent failed");
    const size_t end = panel_end(chart, first, apart);
    panel->title = end - first < chart->groups || (chart->causes && chart->subgroup)
                       ? panel_title(chart, first, apart)
                       : NULL;
    panel_name_family(chart, panel, paper->law);
    panel->x.kind = paper->is_log ? AXIS_LOG : AXIS_LINEAR;
    if (paper->member.law->title && strcmp(paper->member.law->title, paper->law->title) != 0)
        figure_explain(&chart->figure, "%s paper", paper->member.law->title);
    set_percent_axis(paper, &panel->y);
    for (size_t view = 0; view <= chart->causes; view++) {
        chart_turn_to(chart, view);
        for (size_t g = first; g < end; g++) {
            draw_points(paper, panel, g, &paper->positions[view * chart->groups + g]);
            for (const struct curve *curve = chart->curve; curve < chart->curve + chart->curves; curve++)
                if (curve_follows(curve, g, g + 1 == end) && !draw_law(paper, panel, curve))
                    return false;
        }
    }
    return true;
}

static bool draw_family(struct chart *chart, size_t family)
{
    const struct plot_request *request = chart->request;
    struct paper paper = {
        chart, request->family[family].law, has_log_times(chart, request->family[family].law),
        .positions = arena_take(chart->arena, chart->groups * (chart->causes + 1), sizeof(struct positions))};
    if (!curves_gather(chart, &request->family[family], 1))
        return false;
    for (size_t i = 0; request->families > 1 && !chart->subgroup && !chart->causes && i < chart->curves;
         i++) {
        chart->curve[i].name = arena_printf(chart->arena, "%s, %s", paper.law->title, chart->curve[i].name);
        chart->curve[i].style.colour = (int)(chart->groups > 1 ? chart->curve[i].group : family);
    }
    estimates_pass_horizons(chart);
    views_gather(chart, &request->family[family], true);
    for (size_t view = 0; view <= chart->causes; view++) {
        chart_turn_to(chart, view);
        for (size_t g = 0; g < chart->groups; g++)
            paper.positions[view * chart->groups + g] = positions_of(chart, g, paper.is_log);
    }
    bool apart = request->panels || chart->causes;
    for (size_t g = 0; g < chart->groups; g++) {
        const struct curve *curve = curve_of(chart, g);
        apart = apart || (curve && !lies_straight(curve, chart->curve));
    }
    choose_percentages(&paper);
    bool ok = chart_can_add(chart, panel_count(chart, apart), "draw fewer groups or families at a time");
    for (size_t g = 0; ok && g < chart->groups; g = panel_end(chart, g, apart))
        ok = draw_panel(&paper, g, apart);
    return ok;
}

/* The request has a family, as there is no paper without one. */
static bool draw(struct chart *chart)
{
    const struct plot_request *request = chart->request;
    if (request->y.low <= 0 || request->y.low >= 100 || request->y.high <= 0 || request->y.high >= 100)
        return bad_usage(chart->error,
                         "--yrange: on probability paper the ends are percentages, above 0 and below 100");
    chart->figure.title = request->families > 1 ? "Probability plots"
                                                : arena_printf(chart->arena, "Probability plot: %s",
                                                               request->family->law->title);
    if (request->givens == 0)
        figure_explain(&chart->figure, "maximum-likelihood fit");
    if (!conditions_as_groups(chart))
        return false;
    estimates_gather(chart);
    for (size_t family = 0; family < request->families; family++)
        if (!draw_family(chart, family))
            return false;
    return true;
}

const struct plot_kind plot_probability = {"probability", STREAM_SAMPLES, NAMES_REFUSED,
                                           NEEDS_FAMILY | TAKES_AT, draw};
