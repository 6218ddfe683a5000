/* Each cause as if it acted alone: its share of the sample, its estimates and its curves. */
#include "fit/cause_samples.h"
#include "plot/data/curves.h"

#define ALONE "each cause as if it acted alone"

/* Which of the chart's groups need a fit and have none. */
static const bool *groups_lacking_fit(struct chart *chart)
{
    const struct sample *sample = chart->sample;
    unsigned *needs = arena_zeroed(chart->arena, chart->groups, sizeof *needs);
    bool *lacks = arena_take(chart->arena, chart->groups, sizeof *lacks);
    for (size_t i = 0; i < sample->rows; i++) {
        const struct row row = sample_row(sample, i);
        needs[row.group] |= row_needs_fit(&row, sample->frame.causes);
    }
    for (size_t g = 0; g < chart->groups; g++) {
        const struct curve *curve = curve_of(chart, g);
        lacks[g] = needs[g] && !(curve && curve->analysis);
        if (lacks[g])
            notes_add(&chart->notes, NOTE,
                      "%sthe data are drawn only for all causes together, as under masking, inspections or "
                      "horizons it takes a fit to part them",
                      group_prefix(chart, g));
        if (!lacks[g] && needs[g] & ROW_IS_MASKED)
            figure_explain(&chart->figure, "masked failures shared among causes by the fit");
        if (!lacks[g] && needs[g] & ROW_IS_UNTIMED)
            figure_explain(&chart->figure, "causes adjusted by the fit for competition between inspections");
        if (!lacks[g] && needs[g] & ROW_IS_TRUNCATED)
            figure_explain(&chart->figure, "data adjusted for horizons by the law");
    }
    return lacks;
}

/* With room for all its rows, so that none of it is ever reallocated. */
static struct sample *sample_with_room(const struct frame *frame, size_t rows, struct arena *arena)
{
    struct sample *sample = arena_take(arena, 1, sizeof *sample);
    *sample = (struct sample){*frame,
                              .capacity = rows,
                              .time = arena_doubles(arena, rows),
                              .count = arena_doubles(arena, rows),
                              .status = arena_take(arena, rows, sizeof *sample->status),
                              .detail = arena_take(arena, rows, sizeof *sample->detail),
                              .condition = arena_take(arena, rows, sizeof *sample->condition)};
    sample->frame.plan = NULL;
    return sample;
}

const struct sample *sample_of_view(struct chart *chart, size_t cause)
{
    const struct sample *unit = chart->sample;
    struct arena *arena = chart->arena;
    struct sample *sample = sample_with_room(&unit->frame, MOST_ROWS_OF_CAUSE * unit->rows, arena);
    if (sample_has_load(unit)) {
        notes_add(&chart->notes, NOTE,
                  "the data are drawn only for all causes together, as a failure from one changes the load "
                  "on the others");
        return sample;
    }
    const bool *lacks_fit = groups_lacking_fit(chart);
    const struct analysis *analysis = chart->curves ? chart->curve->analysis : NULL;
    const double *point = analysis ? fits_point(analysis, chart->curve->fits, arena) : NULL;
    struct equation equation;
    for (size_t i = 0, group = SIZE_MAX; i < unit->rows; i++) {
        const struct row row = sample_row(unit, i);
        struct row own[MOST_ROWS_OF_CAUSE];
        if (analysis && whole_group(chart, row.group) != group)
            model_equation(&analysis->model[analysis->parts], point, group = whole_group(chart, row.group),
                           &equation);
        const size_t rows =
            lacks_fit[row.group] ? 0 : rows_of_cause(&row, unit->frame.causes, cause, &equation, own, arena);
        for (size_t k = 0; k < rows; k++)
            sample_add(sample, &own[k]);
    }
    return sample;
}

static bool can_fit_alone(const struct chart *chart, const struct specification *family)
{
    bool can = chart->whole && chart->request->givens == 0 && !family->ties && !sample_has_load(chart->whole);
    for (size_t i = 0; can && i < chart->whole->rows; i++) {
        const struct row row = sample_row(chart->whole, i);
        can = !row_needs_fit(&row, chart->causes);
    }
    return can;
}

/* One cause's want of an estimate leaves the unit none, but need not spoil the others. */
static void add_fits_alone(const struct chart *chart, const struct specification *family, size_t cause,
                           struct cause_view *view)
{
    struct sample *sample = sample_with_room(&chart->whole->frame, chart->whole->rows, chart->arena);
    sample_of_cause(sample, chart->whole, cause);
    struct chart alone = *chart;
    alone.whole = sample;
    alone.causes = 0;
    alone.notes = (struct notes){0}; /* the unit's say why a line is missing */
    if (curves_gather(&alone, family->cause[cause], 1))
        for (const struct curve *own = alone.curve; own < alone.curve + alone.curves; own++)
            if (!curve_of(chart, own->group))
                curve_name_cause(chart, memcpy(&view->curve[view->curves++], own, sizeof *own), cause);
    notes_free(&alone.notes);
}

static struct cause_view view_of_cause(struct chart *chart, const struct specification *family, size_t cause,
                                       bool with_data)
{
    struct cause_view view = {
        .curve = arena_take(chart->arena, chart->curves + chart->groups, sizeof *view.curve)};
    for (const struct curve *unit = chart->curve; unit < chart->curve + chart->curves; unit++)
        view.curves += curve_of_cause(chart, unit, cause, &view.curve[view.curves]);
    if (family && chart->curves < chart->groups && can_fit_alone(chart, family))
        add_fits_alone(chart, family, cause, &view);
    if (view.curves > 0)
        figure_explain(&chart->figure, ALONE);
    if (!chart->sample)
        return view;
    view.sample =
        with_data ? sample_of_view(chart, cause) : sample_with_room(&chart->sample->frame, 0, chart->arena);
    if (view.sample->rows > 0)
        figure_explain(&chart->figure, ALONE);
    struct empirical *empirical = empirical_past_early_ends(view.sample, chart->arena);
    view.empirical = empirical;
    for (size_t g = 0; g < chart->groups; g++) {
        struct empirical *own = &empirical[g];
        own->origin = own->units > 0 ? own->origin : chart->empirical[g].origin;
        const char *doubt = own->fault ? own->fault : empirical_doubt(own, chart->arena);
        if (doubt && own->units > 0)
            notes_add(&chart->notes, NOTE, "%s%s: %s", group_prefix(chart, g), cause_title(chart, cause),
                      doubt);
    }
    return view;
}

void views_gather(struct chart *chart, const struct specification *family, bool with_data)
{
    struct cause_view *view = arena_take(chart->arena, chart->causes + 1, sizeof *view);
    for (size_t j = 0; j < chart->causes; j++)
        view[j] = view_of_cause(chart, family, j, with_data);
    view[chart->causes] = (struct cause_view){chart->sample, chart->empirical, chart->curve, chart->curves};
    chart->view = view;
}

void chart_turn_to(struct chart *chart, size_t view)
{
    if (chart->causes == 0)
        return;
    chart->cause = view < chart->causes ? view : ALL_CAUSES;
    chart->sample = chart->view[view].sample;
    chart->empirical = chart->view[view].empirical;
    chart->curve = chart->view[view].curve;
    chart->curves = chart->view[view].curves;
}
