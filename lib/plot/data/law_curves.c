/* The laws that a plot shows: fitted to each group, or given by the user. */
#include "fit/maximum.h"
#include "plot/data/curves.h"
#include "plot/layout/text.h"

/* Names it by its parameters, after the family's title unless that is empty. */
static void add_curve(struct chart *chart, struct curve curve, const char *title)
{
    const struct law *law = curve.member.law;
    curve.name = arena_printf(chart->arena, "%s%s", group_prefix(chart, curve.group), title);
    for (size_t i = 0; i < law->parameters; i++) {
        const double value = range_value(&law->parameter[i].range, curve.member.coordinate[i]);
        curve.name = arena_printf(chart->arena, "%s%s%s = %s", curve.name, i || *title ? ", " : "",
                                  law->parameter[i].name, short_number(value, 4, chart->arena));
    }
    chart->curve[chart->curves++] = curve;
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

static void add_fits(struct chart *chart, const struct specification *family, int number, bool with_title)
{
    const char *title = family->law->title;
    struct analysis *analysis = arena_take(chart->arena, 1, sizeof *analysis);
    analysis_init(analysis, family, chart->sample, chart->arena, chart->error);
    const struct fit *fits = fits_by_likelihood(analysis, NEWTON_EXACT, NULL, chart->arena);
    for (size_t g = 0; g < chart->groups; g++) {
        const struct fit *fit = &fits[analysis->part_of[g]];
        const struct style style = {MARK_LINE, chart->groups > 1 ? (int)g : number,
                                    chart->groups > 1 ? number : 0};
        if (flag_has_estimate(fit->flag)) {
            add_curve(chart, (struct curve){fits_member(analysis, fits, g), g, analysis, fits, NULL, style},
                      with_title ? title : "");
            continue;
        }
        figure_explain(&chart->figure, "%sno %s fit", group_prefix(chart, g), title);
        notes_add(&chart->notes, NOTE, "%sno %s fit (%s): %s", group_prefix(chart, g), title,
                  flag_name[fit->flag], fit->reason ? fit->reason : "the search failed");
        chart->lacks_estimate = true;
    }
}

void curves_gather(struct chart *chart, const struct specification *family, size_t families)
{
    const size_t givens = chart->request->givens;
    chart->curve = arena_take(chart->arena, givens ? givens : families * chart->groups, sizeof *chart->curve);
    chart->curves = 0;
    for (size_t i = 0; i < givens; i++)
        add_given(chart, i);
    for (size_t f = 0; givens == 0 && f < families; f++)
        add_fits(chart, &family[f], (int)f, families > 1);
}
