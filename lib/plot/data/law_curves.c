/* The laws that a plot shows: fitted to each group, or given by the user. */
#include "fit/maximum.h"
#include "num/vector.h"
#include "plot/data/curves.h"
#include "plot/layout/text.h"

void note_runaway(struct chart *chart, const char *where, double runaway)
{
    figure_explain(&chart->figure, "no line where life has no finite estimate");
    notes_add(&chart->notes, NOTE, "%s: no line, as %s", where,
              isnan(runaway) ? "the data give no estimate of life there"
              : runaway > 0  ? "the estimate of life there is infinite, for want of failures"
                             : "the estimate of life there is as short as can be, for want of survivors");
    chart->lacks_estimate |= isnan(runaway);
}

/* After the family's title, unless that is empty. */
static const char *name_by_parameters(const struct chart *chart, const struct curve *curve, const char *title)
{
    const struct law *law = curve->member.law;
    const char *name = arena_printf(chart->arena, "%s%s", group_prefix(chart, curve->group), title);
    for (size_t i = 0; i < law->parameters; i++) {
        const double value = range_value(&law->parameter[i].range, curve->member.coordinate[i]);
        name = arena_printf(chart->arena, "%s%s%s = %s", name, i || *title ? ", " : "",
                            law->parameter[i].name, short_number(value, 4, chart->arena));
    }
    return name;
}

/* A condition's only line shares the legend's entry for its data. */
static void add_curve(struct chart *chart, struct curve curve, const char *title)
{
    if (curve.life.steps)
        curve.member = curve.life.step->member;
    if (chart->causes)
        curve.style = (struct style){MARK_LINE, COLOUR_BLACK,
                                     curve.analysis || curve.group != ALL_GROUPS ? curve.style.pattern
                                                                                 : (int)chart->curves};
    curve.name = chart->causes                 ? cause_title(chart, ALL_CAUSES)
                 : !chart->request->covariates ? name_by_parameters(chart, &curve, title)
                 : !chart->subgroup            ? group_title(chart, curve.group)
                 : *title ? arena_printf(chart->arena, "%s%s", group_prefix(chart, curve.group), title)
                          : estimate_name(chart, curve.group, NULL);
    chart->curve[chart->curves++] = curve;
}

void curve_name_cause(const struct chart *chart, struct curve *curve, size_t cause)
{
    const char *title = cause_title(chart, cause);
    curve->name = chart->request->covariates ? title : name_by_parameters(chart, curve, title);
    curve->style.colour = (int)cause;
}

bool curve_of_cause(struct chart *chart, const struct curve *unit, size_t cause, struct curve *own)
{
    if (member_lacks_cause(&unit->member, cause)) {
        notes_add(&chart->notes, NOTE, "%s%s: no line, as no failure is known to be from this cause",
                  whole_group_prefix(chart, unit->group), cause_title(chart, cause));
        chart->lacks_estimate = true;
        return false;
    }
    *own = *unit;
    own->member = member_part(&unit->member, cause);
    own->left_out = ~(1u << cause);
    own->life = (struct life){0};
    size_t present = 0; /* a life lists only these */
    for (size_t j = 0; j < cause; j++)
        present += !member_lacks_cause(&unit->member, j);
    if (unit->life.cause)
        own->life = unit->life.cause[present];
    curve_name_cause(chart, own, cause);
    return true;
}

/* As many as there are groups go one to each. Others take the colours that the groups leave. */
static void add_given(struct chart *chart, size_t i)
{
    const struct plot_request *request = chart->request;
    const size_t groups = chart->groups > 1 ? chart->groups : 0;
    const bool has_group = groups == request->givens;
    add_curve(chart,
              (struct curve){member_of(request->family->law, request->given[i].coordinate),
                             has_group ? i : ALL_GROUPS,
                             .style = {MARK_LINE, (int)(has_group ? i : groups + i), 0}},
              "");
}

/* The same for coefficients, which give a law at each condition. */
static void add_given_regression(struct chart *chart, size_t i)
{
    const struct plot_request *request = chart->request;
    const struct regression *regression = request->family->regression;
    const bool has_group = request->givens == (chart->whole ? chart->whole->frame.groups : 1);
    struct equation equation;
    equation_of_values(&equation, regression->law, &request->given[i], regression, request->covariates);
    for (size_t g = 0; g < chart->groups; g++) {
        const struct subgroup *own = &chart->subgroup[g];
        struct curve curve = {
            {.law = regression->law}, g, .style = {MARK_LINE, own->colour, has_group ? 0 : (int)i}};
        if (has_group && own->group != i)
            continue;
        if (own->x)
            curve.member = regression_member(regression, &request->given[i], own->x);
        else
            curve.life = life_of(&equation, own->condition, chart->arena);
        add_curve(chart, curve, has_group || request->givens == 1 ? "" : request->given_text[i]);
    }
}

/* False if it has no finite estimate. */
static bool move_to_condition(struct chart *chart, struct curve *curve)
{
    const struct subgroup *own = &chart->subgroup[curve->group];
    const double runaway = own->x ? runaway_at(curve, own->group, own->x, chart->arena)
                                  : runaway_under(curve, own->group, own->condition, chart->arena);
    if (runaway != 0)
        note_runaway(chart, group_title(chart, curve->group), runaway);
    else if (own->x)
        curve->member = fitted_member(curve, own->group, own->x, chart->arena);
    else
        curve->life = fitted_life(curve, own->group, own->condition, chart->arena);
    return runaway == 0;
}

static bool add_fits(struct chart *chart, const struct specification *family, int number, bool with_title)
{
    const char *title = family->law->title;
    struct analysis *analysis = arena_take(chart->arena, 1, sizeof *analysis);
    if (!analysis_init(analysis, family, chart->whole, chart->arena, chart->error))
        return false;
    const struct fit *fits = fits_by_likelihood(analysis, NEWTON_EXACT, NULL, chart->arena);
    for (size_t g = 0; g < chart->groups; g++) {
        const size_t group = whole_group(chart, g);
        const struct fit *fit = &fits[analysis->part_of[group]];
        const bool by_group = groups_have_colours(chart);
        const struct style style = {MARK_LINE, by_group ? group_colour(chart, g) : number,
                                    by_group ? number : 0};
        if (fit->flag == FLAG_UNSTABLE && fit->reason)
            notes_add(&chart->notes, NOTE, "%sthe %s fit is unstable: %s", whole_group_prefix(chart, g),
                      title, fit->reason);
        if (flag_has_estimate(fit->flag)) {
            struct curve curve = {fits_member(analysis, fits, group), g, analysis, fits, .style = style};
            if (!chart->subgroup || move_to_condition(chart, &curve))
                add_curve(chart, curve, with_title ? title : "");
            continue;
        }
        const char *prefix = whole_group_prefix(chart, g);
        figure_explain(&chart->figure, "%sno %s fit%s", prefix, title, chart->causes ? " of all causes" : "");
        notes_add(&chart->notes, NOTE, "%sno %s fit (%s): %s", prefix, title, flag_name[fit->flag],
                  fit->reason ? fit->reason : "the search failed");
        chart->lacks_estimate = true;
    }
    return true;
}

bool curves_gather(struct chart *chart, const struct specification *family, size_t families)
{
    const size_t givens = chart->request->givens;
    chart->curve =
        arena_take(chart->arena, (givens ? givens : families) * chart->groups, sizeof *chart->curve);
    chart->curves = 0;
    for (size_t i = 0; i < givens; i++)
        (chart->subgroup ? add_given_regression : add_given)(chart, i);
    for (size_t f = 0; givens == 0 && f < families; f++)
        if (!add_fits(chart, &family[f], (int)f, families > 1))
            return false;
    return true;
}

const struct curve *curve_of(const struct chart *chart, size_t group)
{
    for (size_t i = 0; i < chart->curves; i++)
        if (curve_follows(&chart->curve[i], group, true))
            return &chart->curve[i];
    return NULL;
}

bool has_log_times(const struct chart *chart, const struct law *law)
{
    const struct law *first = law;
    while (first->parts > 0)
        first = first->part->law;
    for (size_t i = 0; law->whole_line && i < chart->whole->rows; i++) {
        const struct row row = sample_row(chart->whole, i);
        if (row.time < 0 || row_latest(&row) == 0)
            return false;
    }
    return !first->whole_line;
}

void estimates_pass_horizons(struct chart *chart)
{
    struct empirical *empirical = arena_take(chart->arena, chart->groups, sizeof *empirical);
    for (size_t g = 0; g < chart->groups; g++) {
        struct empirical *own = memcpy(&empirical[g], &chart->nonparametric[g], sizeof *own);
        const struct curve *curve = curve_of(chart, g);
        if (!curve || own->horizon == INFINITY)
            continue;
        own->fall = arena_duplicate(chart->arena, own->fall, own->falls, sizeof *own->fall);
        empirical_pass_horizon(own, -curve_value(curve, LOG_SURVIVAL, own->horizon));
        figure_explain(&chart->figure, "data adjusted for horizons by the law");
    }
    chart->empirical = empirical;
}
