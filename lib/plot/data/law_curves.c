#include "plot/data/law_curves.h"

#include "law/quantile.h"
#include "plot/layout/text.h"
#include "plot/layout/ticks.h"

const char *law_title(const struct law *law)
{
    return law->is_formula ? law->name : law->family->title;
}

const char *group_title(const struct chart *chart, size_t group)
{
    const struct span *label = chart->sample && group != ALL_GROUPS ? chart->sample->frame.group_label : NULL;
    return label ? text_of_label(label[group], chart->arena) : NULL;
}

const char *about_group(const struct chart *chart, size_t group, const char *text)
{
    const char *title = group_title(chart, group);
    return title ? arena_printf(chart->arena, "%s: %s", title, text) : text;
}

static const char *name_of(const struct chart *chart, const struct curve *curve, bool with_family)
{
    const struct law *law = curve->law;
    const char *name = with_family ? arena_printf(chart->arena, "%s, ", law_title(law)) : "";
    for (size_t i = 0; i < law->parameters; i++)
        name = arena_printf(chart->arena, "%s%s%s = %s", name, i ? ", " : "", law->parameter[i].name,
                            short_number(range_value(&law->range[i], curve->coordinate[i]), 4, chart->arena));
    return about_group(chart, curve->group, name);
}

static struct curves given_curves(const struct chart *chart)
{
    const struct plot_request *request = chart->request;
    const size_t groups = chart->sample ? chart->sample->frame.groups : 1;
    const struct curves curves = {arena_take(chart->arena, request->givens, sizeof(struct curve)),
                                  request->givens};
    for (size_t i = 0; i < curves.count; i++) {
        struct curve *curve = &curves.of[i];
        *curve = (struct curve){
            .law = request->family->law,
            .group = groups > 1 && groups == curves.count ? i : ALL_GROUPS,
            .style = {MARK_LINE, (int)(groups > 1 && groups != curves.count ? groups + i : i), 0}};
        memcpy(curve->coordinate, request->given[i].coordinate, sizeof curve->coordinate);
        curve->name = name_of(chart, curve, false);
    }
    return curves;
}

struct target curve_target(const struct curve *curve, const struct quantity *quantity)
{
    const size_t part = curve->analysis->parts > 1 ? curve->group : 0;
    return (struct target){quantity, curve->group, part, curve->group - part};
}

static bool take_fit(struct chart *chart, struct curve *curve)
{
    const struct fit *fit = &curve->fits[curve_target(curve, NULL).part];
    if (flag_has_estimate(fit->flag)) {
        analysis_coordinates(curve->analysis, curve->fits, curve->group, curve->coordinate);
        return true;
    }
    const char *lack = arena_printf(chart->arena, "no %s fit", law_title(curve->law));
    figure_explain(&chart->figure, about_group(chart, curve->group, lack));
    notes_add(&chart->notes, NOTE, "%s",
              about_group(chart, curve->group,
                          arena_printf(chart->arena, "%s (%s): %s", lack, flag_name[fit->flag],
                                       fit->reason ? fit->reason : "the search failed")));
    chart->lacks_estimate = true;
    return false;
}

struct curves curves_gather(struct chart *chart, const struct specification *family, size_t count)
{
    if (chart->request->givens > 0)
        return given_curves(chart);
    const size_t groups = chart->sample->frame.groups;
    struct curves curves = {arena_take(chart->arena, count * groups, sizeof(struct curve)), 0};
    for (size_t f = 0; f < count; f++) {
        struct analysis *analysis = arena_take(chart->arena, 1, sizeof *analysis);
        analysis_init(analysis, &family[f], chart->sample, chart->arena);
        const struct fit *fits = analysis_fit(analysis, NEWTON_EXACT, NULL, chart->arena);
        for (size_t g = 0; g < groups; g++) {
            struct curve curve = {.law = family[f].law,
                                  .group = g,
                                  .analysis = analysis,
                                  .fits = fits,
                                  .style = {MARK_LINE, (int)(groups > 1 ? g : f), groups > 1 ? (int)f : 0}};
            if (take_fit(chart, &curve)) {
                curve.name = name_of(chart, &curve, count > 1);
                curves.of[curves.count++] = curve;
            }
        }
    }
    return curves;
}

double curve_time(const struct curve *curve, double cumhaz)
{
    return law_time(curve->law, law_place(curve->law, curve->coordinate, cumhaz));
}
