/* Kind life-stress: the data and the fitted quantiles, against a regression's first term. */
#include "plot/data/stress_axis.h"
#include "plot/kinds/kinds.h"

/* Half the width of a level's lines. */
static const double LEVEL_REACH = 0.3;

/* What one panel shows. */
struct view {
    struct chart *chart;
    const struct stress_axis *stress;
    const struct conditions *held; /* the other columns are as in this row of it */
    size_t row;
    const struct law *law;
    size_t group;
    const struct curve *curve; /* NULL if there is no fit */
};

/* NULL if there are no other columns. */
static const char *held_name(const struct view *view)
{
    struct covariate *other = arena_take(view->chart->arena, view->held->columns, sizeof *other);
    struct conditions table = {view->held->count, 0, other};
    for (size_t i = 0; i < view->held->columns; i++)
        if (i != view->stress->column)
            other[table.columns++] = view->held->column[i];
    return table.columns ? condition_name(&table, view->row, view->chart->arena) : NULL;
}

/* Makes its times those that would have worn it as much, had it always been in this stage. */
static bool make_constant(const struct view *view, struct row *row, size_t stage)
{
    struct arena *arena = view->chart->arena;
    if (!view->curve || runaway_under(view->curve, view->group, row->condition, arena) != 0)
        return false;
    const struct arena_mark mark = arena_mark(arena);
    const struct life life = fitted_life(view->curve, view->group, row->condition, arena);
    const size_t step = stage - first_stage(view->chart->request->covariates, row->condition);
    const struct life constant = {1, .step = &life.step[step]};
    row->time = life_time(&constant, life_cumhaz(&life, row->time));
    if (row->status == STATUS_INTERVAL)
        row->upper = life_time(&constant, life_cumhaz(&life, row->upper));
    arena_release(arena, mark);
    return true;
}

static void draw_data(const struct view *view, struct panel *panel)
{
    struct chart *chart = view->chart;
    const struct covariates *covariates = chart->request->covariates;
    const struct unit_marks elsewhere = unit_marks_new(panel, COLOUR_PALE, "", ", at other conditions"),
                            here = unit_marks_new(panel, COLOUR_BLACK, "", "");
    struct unit_marks of_cause[MAX_CAUSES];
    for (size_t j = 0; j < chart->causes; j++)
        of_cause[j] =
            unit_marks_new(panel, (int)j, arena_printf(chart->arena, "%s: ", cause_title(chart, j)), "");
    if (sample_has_horizon(chart->whole))
        figure_explain(&chart->figure,
                       "the data lack units that outlived their horizons, and the lines do not");
    if (covariates->steps)
        figure_explain(&chart->figure,
                       "a unit is at its last stress, and at the age that would have worn it as much there");
    for (size_t i = 0; i < chart->whole->rows; i++) {
        struct row row = sample_row(chart->whole, i);
        if (row.group != view->group)
            continue;
        const size_t stage =
            stage_at(covariates, row.condition, row.status == STATUS_INTERVAL ? row.upper : row.time);
        const double place = stress_place_of_stage(view->stress, stage);
        const bool is_here =
            stress_holds_alike(view->stress, &covariates->stages, stage, view->held, view->row);
        const struct unit_marks *marks = !is_here ? &elsewhere
                                         : chart->causes && __builtin_popcount(row.causes) == 1
                                             ? &of_cause[__builtin_ctz(row.causes)]
                                             : &here;
        if (covariates->steps && !make_constant(view, &row, stage))
            notes_add(&chart->notes, NOTE,
                      "units are left out where no fit says how much the steps wore them");
        else if (!isnan(place) && !unit_marks_add(marks, place, &row))
            notes_add(&chart->notes, NOTE, "units at time 0 count, but have no place on a logarithmic axis");
    }
    for (size_t j = 0; j <= chart->causes; j++)
        if (unit_marks_count(j < chart->causes ? &of_cause[j] : &here, panel))
            figure_explain(&chart->figure, "numbers count tied units");
}

static void note_gap(const struct view *view, size_t point, double runaway)
{
    struct chart *chart = view->chart;
    struct covariate column = chart->request->covariates->stages.column[view->stress->column];
    column.value = view->stress->value;
    note_runaway(
        chart,
        arena_printf(chart->arena, "%s%s", group_prefix(chart, view->group),
                     view->stress->is_factor
                         ? condition_name(&(struct conditions){1, 1, &column}, point, chart->arena)
                         : arena_printf(chart->arena, "at some values of %.*s", SPAN_SHOWN(column.name))),
        runaway);
}

static void add_quantile(const struct view *view, struct layer *line, double place,
                         const struct member *member, double cumhaz)
{
    const double time = member ? law_time(member->law, member_place(member, cumhaz)) : NAN;
    if (time == INFINITY)
        figure_explain(&view->chart->figure, "no line where so many never fail");
    if (view->stress->is_factor)
        layer_segment(line, place - LEVEL_REACH, time, place + LEVEL_REACH, time);
    else
        layer_add(line, place, time == INFINITY ? NAN : time);
}

static void draw_causes(const struct view *view, struct panel *panel, const struct band *band)
{
    struct chart *chart = view->chart;
    for (size_t j = 0; j < chart->causes; j++) {
        struct curve own;
        if (!curve_of_cause(chart, view->curve, j, &own))
            continue;
        struct layer *line =
            panel_layer(panel, own.style, arena_printf(chart->arena, "%s alone, 50%%", own.name));
        line->may_overflow = true;
        for (size_t i = 0; i < band->points; i++) {
            const struct member unit =
                                    fitted_member(view->curve, view->group, band->point[i].x, chart->arena),
                                part = member_part(&unit, j);
            add_quantile(view, line, view->stress->place[i], isnan(band->point[i].at) ? NULL : &part, M_LN2);
        }
    }
}

static bool draw_lines(const struct view *view, struct panel *panel)
{
    static const int percent[] = {10, 50, 90}, dashes[] = {1, 0, 3};
    struct chart *chart = view->chart;
    const struct stress_axis *stress = view->stress;
    const double *x = stress_regressors(stress, view->held, view->row);
    if (!x)
        return false;
    const int colour = chart->causes ? COLOUR_BLACK : 0;
    struct layer *line[COUNT_OF(percent)];
    for (size_t j = 0; j < COUNT_OF(percent); j++)
        line[j] =
            panel_layer(panel, (struct style){dashes[j] ? MARK_THIN_LINE : MARK_LINE, colour, dashes[j]},
                        arena_printf(chart->arena, "%d%% failed", percent[j]));
    struct band band = {"quantile", " of the median", .box = stress->is_factor ? LEVEL_REACH : 0,
                        .points = stress->points};
    for (size_t i = 0; i < stress->points; i++, x += chart->request->covariates->regressors) {
        const double runaway = runaway_at(view->curve, view->group, x, chart->arena),
                     place = stress->place[i];
        const struct member member = fitted_member(view->curve, view->group, x, chart->arena);
        band.point[i] = (struct band_point){M_LN2, x, runaway == 0 ? place : NAN};
        if (runaway != 0)
            note_gap(view, i, runaway);
        for (size_t j = 0; j < COUNT_OF(percent); j++)
            add_quantile(view, line[j], place, runaway == 0 ? &member : NULL, -log1p(-percent[j] / 100.0));
    }
    draw_causes(view, panel, &band);
    struct curve shaded = *view->curve;
    shaded.style.colour = colour;
    return band_shade(chart, panel, &shaded, &band);
}

static void mark_wanted(const struct view *view, struct panel *panel)
{
    struct chart *chart = view->chart;
    for (size_t c = 0; c < chart->request->at.count; c++) {
        const double place = stress_place_of_wanted(view->stress, c);
        if (isnan(place) || !stress_holds_alike(view->stress, view->held, c, view->held, view->row))
            continue;
        const struct conditions stress = {1, 1, &view->held->column[view->stress->column]};
        struct layer *line = panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_GREY, 1},
                                         condition_name(&stress, c, chart->arena));
        line->may_overflow = true;
        layer_segment(line, place, -INFINITY, place, INFINITY);
    }
}

static const char *joined(const char *first, const char *second, struct arena *arena)
{
    return first && second ? arena_printf(arena, "%s, %s", first, second) : first ? first : second;
}

static bool draw_panel(const struct view *view)
{
    struct chart *chart = view->chart;
    if (!chart_can_add(chart, 1, "draw fewer groups, families or conditions at a time"))
        return false;
    struct panel *panel = figure_panel(&chart->figure, NULL, "Time");
    const char *held = held_name(view);
    panel->title = joined(joined(group_title(chart, view->group),
                                 chart->request->families > 1 ? view->law->title : NULL, chart->arena),
                          held ? arena_printf(chart->arena, "at %s", held) : NULL, chart->arena);
    if (held && chart->request->at.count == 0)
        figure_explain(&chart->figure, "other covariates at their medians, or commonest levels");
    panel->y.kind = has_log_times(chart, view->law) ? AXIS_LOG : AXIS_LINEAR;
    stress_axis_show(view->stress, &panel->x);
    if (view->curve && !draw_lines(view, panel))
        return false;
    draw_data(view, panel);
    mark_wanted(view, panel);
    return true;
}

/* Conditions of --at that differ only in the stress share a panel. */
static bool draw_group(struct view view)
{
    for (view.row = 0; view.row < view.held->count; view.row++) {
        size_t alike = 0;
        while (!stress_holds_alike(view.stress, view.held, alike, view.held, view.row))
            alike++;
        if (alike == view.row && !draw_panel(&view))
            return false;
    }
    return true;
}

static bool draw(struct chart *chart)
{
    const struct plot_request *request = chart->request;
    struct stress_axis stress;
    if (!request->covariates)
        return bad_usage(chart->error, "kind life-stress needs a stress; name its column with -x");
    if (request->givens > 0)
        return bad_usage(chart->error,
                         "kind life-stress draws a fit, so it takes no -p; --fix holds coefficients");
    if (request->at.count > MAX_PANELS)
        return bad_usage(chart->error, "--at gives %zu conditions, but this plot can show only %d",
                         request->at.count, MAX_PANELS);
    if (!stress_axis_init(&stress, chart))
        return false;
    const struct conditions held = request->at.count ? wanted_table(chart) : typical_condition(chart);
    chart->figure.title = request->families > 1 ? "Life against stress"
                                                : arena_printf(chart->arena, "Life against stress: %s",
                                                               request->family->law->title);
    figure_explain(&chart->figure, "maximum-likelihood fit");
    bool ok = true;
    for (const struct specification *family = request->family;
         ok && family < request->family + request->families; family++) {
        ok = curves_gather(chart, family, 1);
        for (size_t g = 0; ok && g < chart->groups; g++)
            ok = draw_group((struct view){chart, &stress, &held, 0, family->law, g, curve_of(chart, g)});
    }
    return ok;
}

const struct plot_kind plot_life_stress = {"life-stress", STREAM_SAMPLES, NAMES_REFUSED,
                                           NEEDS_FAMILY | TAKES_AT, draw};
