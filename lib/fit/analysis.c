#include "fit/analysis.h"

#include "num/logspace.h"
#include "num/matrix.h"

static bool has_common(const struct specification *specification)
{
    for (size_t i = 0; i < specification->law->parameters; i++)
        if (specification->common[i] && !specification->fixed.given[i])
            return true;
    return false;
}

static bool has_joint(const struct analysis *analysis)
{
    return analysis->parts == 2;
}

void analysis_init(struct analysis *analysis, const struct specification *specification,
                   const struct sample *sample, struct arena *arena)
{
    const size_t groups = sample->frame.groups, parts = has_common(specification) ? 1 : groups;
    const struct terms *terms = terms_of_sample(sample, specification->law->whole_line, arena);
    *analysis =
        (struct analysis){specification, sample, parts, arena_take(arena, parts + 1, sizeof(struct problem))};
    for (size_t i = 0; i < parts; i++)
        problem_init(&analysis->problem[i], specification, terms + i, groups / parts, arena);
    if (has_joint(analysis))
        problem_init(&analysis->problem[parts], specification, terms, groups, arena);
}

static bool is_about_all(const struct analysis *analysis, const struct quantity *quantity)
{
    if (quantity->contrast != CONTRAST_NONE)
        return true;
    const bool tied = analysis->parts < analysis->sample->frame.groups;
    return tied &&
           (quantity->kind == QUANTITY_LOGLIK ||
            (quantity_is_parameter(quantity) && analysis->specification->common[quantity->parameter]));
}

bool analysis_targets(const struct analysis *analysis, const struct quantity *quantity, size_t quantities,
                      struct targets *targets, struct arena *arena, struct error *error)
{
    const size_t groups = analysis->sample->frame.groups;
    const bool separate = analysis->parts == groups;
    *targets = (struct targets){arena_take(arena, groups * quantities, sizeof(struct target)), 0};
    for (size_t g = 0; g <= groups; g++)
        for (const struct quantity *q = quantity; q < quantity + quantities; q++) {
            if (q->contrast != CONTRAST_NONE && groups != 2)
                return bad_usage(error, "%.*s compares two groups, but the sample has %zu",
                                 SPAN_SHOWN(q->text), groups);
            if (is_about_all(analysis, q) != (g == groups) ||
                (quantity_is_parameter(q) && analysis->specification->fixed.given[q->parameter]))
                continue;
            targets->of[targets->count++] = g == groups
                                                ? (struct target){q, ALL_GROUPS, separate ? groups : 0, 0}
                                                : (struct target){q, g, separate ? g : 0, separate ? 0 : g};
        }
    return true;
}

struct fit *analysis_new_fits(const struct analysis *analysis, struct arena *arena)
{
    return arena_take(arena, analysis->parts + 1, sizeof(struct fit));
}

void analysis_join(const struct analysis *analysis, struct fit *fits, struct arena *arena)
{
    if (!has_joint(analysis))
        return;
    struct fit *joint = &fits[2];
    const size_t half = fits->problem->size, size = 2 * half;
    fit_init(joint, &analysis->problem[2], arena);
    memset(joint->covariance, 0, size * size * sizeof(double));
    joint->loglik = fits[0].loglik + fits[1].loglik;
    for (size_t g = 0; g < 2; g++) {
        if (fits[g].flag != FLAG_OK)
            fit_refuse(joint, fits[g].flag, fits[g].reason);
        for (size_t i = 0; i < half && flag_has_estimate(fits[g].flag); i++) {
            const size_t row = g * half + i;
            joint->point[row] = fits[g].point[i];
            joint->edge[row] = fits[g].edge[i];
            joint->problem->unit[row] = fits[g].problem->unit[i];
            memcpy(joint->covariance + row * size + g * half, fits[g].covariance + i * half,
                   half * sizeof(double));
        }
    }
}

struct fit *analysis_fit(const struct analysis *analysis, double tolerance, const struct fit *like,
                         struct arena *arena)
{
    struct fit *fits = analysis_new_fits(analysis, arena);
    for (size_t i = 0; i < analysis->parts; i++)
        fit_maximum(&fits[i], &analysis->problem[i],
                    &(struct fit_effort){tolerance, like && like[i].flag == FLAG_OK ? &like[i] : NULL},
                    arena);
    analysis_join(analysis, fits, arena);
    return fits;
}

void analysis_coordinates(const struct analysis *analysis, const struct fit *fits, size_t group,
                          double *coordinate)
{
    const size_t part = analysis->parts > 1 ? group : 0;
    problem_coordinates(fits[part].problem, group - part, fits[part].point, coordinate);
}

struct spread_estimate target_coordinate(const struct target *target, const struct fit *fit,
                                         struct arena *arena)
{
    const struct problem *problem = fit->problem;
    const struct quantity *quantity = target->quantity;
    const size_t slot = problem_slot_of(problem, quantity, target->group_in_part);
    if (slot != NO_SLOT)
        return (struct spread_estimate){quantity->kind == QUANTITY_RECIPROCAL ? -fit->point[slot]
                                                                              : fit->point[slot],
                                        sqrt(fit->covariance[slot * (problem->size + 1)]), fit->edge[slot]};
    const struct arena_mark mark = arena_mark(arena);
    double *gradient = arena_doubles(arena, problem->size);
    struct spread_estimate found = {
        .coordinate = problem_quantity(problem, quantity, target->group_in_part, fit->point, gradient, NULL)};
    found.se = sqrt(matrix_form(problem->size, fit->covariance, gradient, gradient));
    found.on_edge = isinf(found.coordinate);
    for (size_t s = 0; s < problem->size && quantity_is_parameter(quantity); s++)
        found.on_edge = found.on_edge || (fit->edge[s] && problem->slot[s].parameter == quantity->parameter);
    arena_release(arena, mark);
    return found;
}

struct spread_estimate on_log_wald_link(const struct range *range, struct spread_estimate found)
{
    const double cumhaz = exp(-found.coordinate);
    if (range->link == LINK_SURVIVAL && cumhaz > 1e-100) { /* below that, the two scales are one */
        found.coordinate = -cumhaz - log_one_minus_exp(-cumhaz);
        found.se *= cumhaz / -expm1(-cumhaz);
    }
    return found;
}

bool target_is_noisy(const struct target *target, const struct problem *problem, const double *point,
                     struct arena *arena)
{
    if (!problem->law->is_formula || quantity_is_parameter(target->quantity))
        return false;
    const double step = 1e-7;
    double *moved = arena_doubles(arena, problem->size), value[4];
    for (size_t k = 0; k < COUNT_OF(value); k++) {
        for (size_t s = 0; s < problem->size; s++)
            moved[s] = point[s] + (double)k * step * problem->unit[s] / sqrt((double)s + 1);
        value[k] = problem_quantity(problem, target->quantity, target->group_in_part, moved, NULL, NULL);
    }
    const double bend = fabs(value[0] - 2 * value[1] + value[2]) + fabs(value[1] - 2 * value[2] + value[3]);
    if (!isfinite(value[0])) /* a hazard may have cancelled altogether */
        return target->quantity->kind == QUANTITY_HAZARD;
    return !(bend < 1e-6 * (1 + fabs(value[0])) || bend < 1e-4 * fabs(value[3] - value[0]));
}

struct result target_estimate(const struct target *target, const struct fit *fits, struct arena *arena)
{
    const struct fit *fit = &fits[target->part];
    struct result result = result_empty(fit->flag, fit->reason);
    if (!flag_has_estimate(fit->flag))
        return result;
    if (target->quantity->kind == QUANTITY_LOGLIK) {
        result.estimate = fit->loglik;
        return result;
    }
    const struct spread_estimate found = target_coordinate(target, fit, arena);
    const struct taylor value = range_taylor(&target->quantity->range, found.coordinate);
    result.estimate = value.value;
    if (isnan(value.value))
        return result_empty(FLAG_NO_MLE, "a quantity is undefined at the estimate");
    if (found.on_edge) {
        result.flag = FLAG_BOUNDARY;
        return result;
    }
    result.se = value.first * found.se;
    if (!isfinite(result.estimate) || !isfinite(result.se) ||
        (result.estimate == 0 && range_is_positive(&target->quantity->range)))
        result_doubt(&result, FLAG_UNSTABLE,
                     "a figure is beyond what a double can hold, or the information matrix is singular");
    if (target_is_noisy(target, fit->problem, fit->point, arena))
        result_doubt(&result, FLAG_UNSTABLE, "the formula's terms cancel here, and leave few digits");
    return result;
}
