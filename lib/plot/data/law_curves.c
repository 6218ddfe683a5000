#include "plot/data/law_curves.h"

#include "fit/maximum.h"
#include "plot/layout/text.h"

static const char *name_of(const struct chart *chart, const struct curve *curve, bool with_family)
{
    const struct law *law = curve->member.law;
    const char *name = arena_printf(chart->arena, "%s%s%s", group_prefix(chart, curve->group),
                                    with_family ? law->title : "", with_family ? ", " : "");
    for (size_t i = 0; i < law->parameters; i++)
        name = arena_printf(chart->arena, "%s%s%s = %s", name, i ? ", " : "", law->parameter[i].name,
                            short_number(range_value(&law->parameter[i].range, curve->member.coordinate[i]),
                                         4, chart->arena));
    return name;
}

static struct curves given_curves(const struct chart *chart)
{
    const struct plot_request *request = chart->request;
    const size_t groups = chart->groups;
    const struct curves curves = {arena_take(chart->arena, request->givens, sizeof(struct curve)),
                                  request->givens};
    for (size_t i = 0; i < curves.count; i++) {
        struct curve *curve = &curves.of[i];
        *curve = (struct curve){
            .member = member_of(request->family->law, request->given[i].coordinate),
            .group = groups > 1 && groups == curves.count ? i : ALL_GROUPS,
            .style = {MARK_LINE, (int)(groups > 1 && groups != curves.count ? groups + i : i), 0}};

        curve->name = name_of(chart, curve, false);
    }
    return curves;
}

static bool take_fit(struct chart *chart, struct curve *curve)
{
    const struct fit *fit = &curve->fits[curve->analysis->part_of[curve->group]];
    if (flag_has_estimate(fit->flag)) {
        curve->member = fits_member(curve->analysis, curve->fits, curve->group);
        return true;
    }
    const char *prefix = group_prefix(chart, curve->group), *title = curve->member.law->title;
    figure_explain(&chart->figure, "%sno %s fit", prefix, title);
    notes_add(&chart->notes, NOTE, "%sno %s fit (%s): %s", prefix, title, flag_name[fit->flag],
              fit->reason ? fit->reason : "the search failed");
    chart->lacks_estimate = true;
    return false;
}

struct curves curves_gather(struct chart *chart, const struct specification *family, size_t count)
{
    if (chart->request->givens > 0)
        return given_curves(chart);
    const size_t groups = chart->groups;
    struct curves curves = {arena_take(chart->arena, count * groups, sizeof(struct curve)), 0};
    for (size_t f = 0; f < count; f++) {
        struct analysis *analysis = arena_take(chart->arena, 1, sizeof *analysis);
        analysis_init(analysis, &family[f], chart->sample, chart->arena);
        const struct fit *fits = fits_by_likelihood(analysis, NEWTON_EXACT, NULL, chart->arena);
        for (size_t g = 0; g < groups; g++) {
            struct curve curve = {.member.law = family[f].law,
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
    return law_time(curve->member.law, member_place(&curve->member, cumhaz));
}
