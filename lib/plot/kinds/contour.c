/* Kind contour: the likelihood of two parameters, or of one as a curve. */
#include "plot/data/curves.h"
#include "plot/kinds/kinds.h"

#include <gsl/gsl_cdf.h>

struct contour_axes {
    struct quantity quantity[2];
    size_t count;
};

static bool read_axis(const struct specification *family, struct span name, struct quantity *quantity,
                      struct error *error)
{
    struct parameter_name found;
    if (!(family->regression && span_has(name, '~')) && !law_find_name(family->law, name, &found, error))
        return false;
    if (!quantity_parse_in(name, family->law, family->regression, quantity, error))
        return false;
    if (!quantity_is_parameter(quantity) || quantity->contrast != CONTRAST_NONE ||
        (family->regression && quantity_varies(quantity, family->law)))
        return bad_usage(
            error, "%.*s has no contours of its own; name a coefficient, such as %s", SPAN_SHOWN(name),
            family->regression ? family->regression->slope->named.name : family->law->parameter->name);
    return !quantity_is_fixed(quantity, family) ||
           bad_usage(error, "%.*s is fixed, so it has no contours", SPAN_SHOWN(name));
}

/* Of the first cause, where several share it. */
static struct coefficient_name coefficient_of(const struct specification *family,
                                              const struct quantity *quantity)
{
    const struct coefficient_name name = {quantity->parameter,
                                          quantity_is_coefficient(quantity) ? quantity->slope : NO_SLOPE};
    return coefficient_leader(family, name);
}

/* A name that is one coefficient in all causes needs none after it. */
static struct span full_name(const struct specification *family, struct span name, struct arena *arena)
{
    struct span found = {0};
    struct coefficient_name first = {0};
    for (size_t j = 0; j < law_causes(family->law); j++) {
        const struct span full = span_of(
            arena_printf(arena, "%.*s.%s", (int)name.length, name.text, family->law->part[j].label.text));
        struct quantity quantity;
        struct error unused;
        if (!quantity_parse_in(full, family->law, family->regression, &quantity, &unused))
            continue;
        const struct coefficient_name own = coefficient_of(family, &quantity);
        if (found.text && (own.parameter != first.parameter || own.slope != first.slope))
            return name;
        found = found.text ? found : full;
        first = own;
    }
    return found.text ? found : name;
}

static bool add_axis(const struct chart *chart, struct contour_axes *axes, struct span name)
{
    const struct specification *family = chart->request->family;
    struct quantity next;
    if (!read_axis(family, full_name(family, name, chart->arena), &next, chart->error))
        return false;
    next.text = name;
    const struct coefficient_name own = coefficient_of(family, &next),
                                  first = coefficient_of(family, axes->count ? axes->quantity : &next);
    if (axes->count == 2 ||
        (axes->count == 1 && first.parameter == own.parameter && first.slope == own.slope))
        return bad_usage(chart->error, "for contours, -Q names one parameter or two different ones");
    axes->quantity[axes->count++] = next;
    return true;
}

static bool is_held(const struct specification *family, size_t parameter)
{
    return family->fixed.given[parameter] ||
           coefficient_is_tied(family, (struct coefficient_name){parameter, NO_SLOPE});
}

/* Slopes come first, and intercepts last, as those depend on the origins of the covariates. */
static bool add_usual_axes(const struct chart *chart, struct contour_axes *axes)
{
    const struct specification *family = chart->request->family;
    const struct regression *regression = family->regression;
    const struct law *law = family->law;
    bool ok = true;
    for (size_t i = 0; ok && regression && i < regression->slopes && axes->count < 2; i++)
        ok = slope_is_fixed(family, i) ||
             coefficient_is_tied(family, (struct coefficient_name){regression->slope[i].parameter, i}) ||
             add_axis(chart, axes, span_of(regression->slope[i].named.name));
    for (size_t i = 0; ok && i < law->parameters && axes->count < 2; i++)
        ok = is_held(family, i) || law_varies(law, i) ||
             add_axis(chart, axes, span_of(law->parameter[i].name));
    for (size_t i = 0; ok && regression && i < law->parameters && axes->count < 2; i++)
        ok = is_held(family, i) || !law_varies(law, i) ||
             add_axis(chart, axes, span_of(regression->intercept[i].name));
    return ok;
}

static bool choose_axes(const struct chart *chart, struct contour_axes *axes)
{
    const struct quantity_names names = chart->request->quantities;
    const struct law *law = chart->request->family->law;
    bool ok = names.count > 0 || add_usual_axes(chart, axes);
    for (size_t i = 0; ok && i < names.count; i++)
        ok = add_axis(chart, axes, names.of[i]);
    /* Slices must run across a threshold, since the likelihood stops short there. */
    if (axes->count == 2 && law->parameter[axes->quantity[1].parameter].edge == EDGE_EARLIEST)
        *axes = (struct contour_axes){{axes->quantity[1], axes->quantity[0]}, 2};
    return ok &&
           (axes->count > 0 || bad_usage(chart->error, "every parameter is fixed, so there are no contours"));
}

/* A threshold on its edge counts twice in the likelihood ratio. */
static double drop_at(const struct fit *fit, const struct target *target, size_t parameters, double level)
{
    const size_t coefficient = target_coefficient(target, fit->model);
    const bool on_threshold = fit->edge[coefficient] && model_is_threshold(fit->model, coefficient);
    return gsl_cdf_chisq_Pinv(level, (double)parameters + on_threshold) / 2;
}

static size_t slices_for(const struct chart *chart)
{
    return chart->sample->rows > 5000 ? 32 : 64;
}

static void draw_regions(struct chart *chart, struct panel *panel, const struct curve *curve,
                         const struct target target[2], const double top[2])
{
    const double asked = chart->request->confidence.level, level[] = {0.5, asked, 0.99};
    const struct fit *fit = &curve->fits[target->part];
    const bool several = chart->groups > 1;
    const int colour = several ? (int)curve->group : 0;
    layer_add(panel_layer(panel, (struct style){MARK_POINTS, colour, 0},
                          arena_printf(chart->arena, "%sestimate", group_prefix(chart, curve->group))),
              top[0], top[1]);
    for (size_t i = 0; i < COUNT_OF(level); i++) {
        if (i != 1 && (level[i] == asked || (several && !chart->request->panels)))
            continue;
        const char *name =
            arena_printf(chart->arena, "%s%.10g%%", group_prefix(chart, curve->group), 100 * level[i]);
        struct layer *outline =
            panel_layer(panel, (struct style){i == 1 ? MARK_LINE : MARK_THIN_LINE, colour, i == 0}, name);
        if (!region_outline(fit, target, drop_at(fit, target, 2, level[i]), slices_for(chart), outline,
                            chart->arena))
            figure_explain(&chart->figure, "an open contour runs on beyond the plot");
    }
    if (fit->model->size > 2)
        figure_explain(&chart->figure, "other parameters maximised out");
}

static void draw_profile(struct chart *chart, struct panel *panel, const struct curve *curve,
                         const struct target *target)
{
    const struct fit *fit = &curve->fits[target->part];
    const double drop = drop_at(fit, target, 1, chart->request->confidence.level);
    struct layer *line = panel_layer(panel, curve->style, curve->name);
    region_profile(fit, target, drop + 3.5, 2 * slices_for(chart), line, chart->arena);
    struct layer *cut = panel_layer(panel, (struct style){MARK_THIN_LINE, COLOUR_GREY, 1},
                                    arena_printf(chart->arena, "%s limit", chart->level));
    layer_segment(cut, -INFINITY, exp(-drop), INFINITY, exp(-drop));
    cut->may_overflow = true;
    panel->y.low = 0;
}

static void draw_curve(struct chart *chart, struct panel *panel, const struct curve *curve,
                       const struct contour_axes *axes)
{
    struct target target[2] = {0};
    double top[2] = {0};
    for (size_t i = 0; i < axes->count; i++) {
        target[i] = analysis_target(curve->analysis, &axes->quantity[i], curve->group, NULL, chart->arena);
        top[i] = target_result(&target[i], curve->fits, chart->arena).estimate;
        if (isfinite(range_coordinate(&axes->quantity[i].range, top[i])))
            continue;
        notes_add(&chart->notes, NOTE, "%sno contours, as %.*s %s; choose other parameters with -Q",
                  group_prefix(chart, curve->group), SPAN_SHOWN(axes->quantity[i].text),
                  isnan(top[i]) ? "has no estimate" : "is on the edge of its range");
        chart->lacks_estimate = true;
        return;
    }
    if (axes->count == 2)
        draw_regions(chart, panel, curve, target, top);
    else
        draw_profile(chart, panel, curve, target);
}

static void draw_panel(struct chart *chart, const struct contour_axes *axes, size_t first, size_t end)
{
    const char *label[2] = {NULL, "Relative likelihood"};
    for (size_t i = 0; i < axes->count; i++)
        label[i] = arena_printf(chart->arena, "%.*s", SPAN_SHOWN(axes->quantity[i].text));
    struct panel *panel = figure_panel(&chart->figure, label[0], label[1]);
    panel->title =
        chart->request->panels && first < end ? group_title(chart, chart->curve[first].group) : NULL;
    for (size_t i = first; i < end; i++)
        draw_curve(chart, panel, &chart->curve[i], axes);
    /* A positive parameter that ranges over more than a factor of 30 gets a logarithmic axis. */
    for (size_t i = 0; i < axes->count; i++) {
        const struct extent extent =
            layers_extent(panel->layers, i > 0, (struct extent){-INFINITY, INFINITY});
        if (range_is_positive(&axes->quantity[i].range) && extent.high > 30 * extent.low)
            (i ? &panel->y : &panel->x)->kind = AXIS_LOG;
    }
}

static bool draw(struct chart *chart)
{
    const struct plot_request *request = chart->request;
    struct contour_axes axes = {.count = 0};
    if (request->families != 1 || request->givens > 0)
        return bad_usage(
            chart->error,
            "contours are those of one family's likelihood; name it, as in -d weibull, with no -p");
    chart->causes = 0; /* the likelihood is of them all */
    if (!choose_axes(chart, &axes))
        return false;
    chart->figure.title =
        arena_printf(chart->arena, "%s: %s", axes.count == 2 ? "Likelihood contours" : "Profile likelihood",
                     request->family->law->title);
    if (axes.count == 2)
        figure_explain(&chart->figure, "joint confidence regions from the likelihood ratio");
    /* An axis must be one of the model's own coefficients, which a centred intercept is not. */
    struct specification *family = arena_take(chart->arena, 1, sizeof *family);
    *family = *request->family;
    for (const struct quantity *axis = axes.quantity; axis < axes.quantity + axes.count; axis++)
        family->keeps_origin[axis->parameter] |= quantity_is_coefficient(axis) && axis->slope == NO_SLOPE;
    if (!curves_gather(chart, family, 1))
        return false;
    const size_t panels = request->panels && chart->curves > 0 ? chart->curves : 1,
                 together = chart->curves / panels;
    if (!chart_can_add(chart, panels, "leave out --panels"))
        return false;
    for (size_t i = 0; i < panels; i++)
        draw_panel(chart, &axes, i, i + together);
    return true;
}

const struct plot_kind plot_contour = {"contour", STREAM_SAMPLES, NAMES_OWN, 0, draw};
