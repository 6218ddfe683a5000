#include "model/model.h"

#include "law/combined/parts.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "num/vector.h"

void model_equation(const struct model *model, const double *point, size_t row, struct equation *equation)
{
    const struct specification *specification = model->specification;
    const struct predictor own = design_predictor(&model->design, row);
    struct equation_term *term = equation->term;
    equation->law = model->law;
    equation->covariates = model->covariates;
    equation->offset = specification->fixed.coordinate;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++, term++) {
        const struct design_column *column = model_column(model, entry->column);
        *term = (struct equation_term){entry->parameter, entry->column, .value = point[entry->column]};
        if (column->x) {
            term->x = slope_regressor(model->covariates, column->slope)->x;
            term->centre = model->centring->centre[model_centring_index(model, row, column->slope)];
        }
    }
    equation->free_terms = (size_t)(term - equation->term);
    for (size_t s = 0; model->covariates && s < specification->regression->slopes; s++)
        if (slope_is_fixed(specification, s))
            *term++ = (struct equation_term){specification->regression->slope[s].parameter, NO_COEFFICIENT,
                                             slope_regressor(model->covariates, s)->x,
                                             model->centring->centre[model_centring_index(model, row, s)],
                                             specification->fixed.slope[s]};
    equation->terms = (size_t)(term - equation->term);
}

struct predictor model_predictor(const struct model *model, size_t row, const double *x, struct arena *arena)
{
    const struct specification *specification = model->specification;
    const struct predictor typical = design_predictor(&model->design, row);
    double *offset = arena_copy(arena, specification->fixed.coordinate, MAX_PARAMETERS),
           centred[MAX_COEFFICIENTS];
    for (size_t s = 0; s < specification->regression->slopes; s++) {
        centred[s] = (x ? x[s % specification->regression->regressors] : 0) -
                     model->centring->centre[model_centring_index(model, row, s)];
        if (slope_is_fixed(specification, s))
            offset[specification->regression->slope[s].parameter] +=
                specification->fixed.slope[s] * centred[s];
    }
    struct design_entry *first = arena_take(arena, (size_t)(typical.end - typical.first), sizeof *first),
                        *end = first;
    for (const struct design_entry *entry = typical.first; entry < typical.end; entry++) {
        const struct design_column *column = model_column(model, entry->column);
        *end = (struct design_entry){entry->column, entry->parameter, column->x ? centred[column->slope] : 1};
        end += end->x != 0;
    }
    return (struct predictor){offset, first, end};
}

bool model_is_idle(const struct model *model, const double *point, size_t coefficient)
{
    if (!model->specification->cause)
        return false;
    const struct design_column *column = model_column(model, coefficient);
    for (size_t row = column->first_row; row < column->end_row; row++) {
        const struct member member = model_at(model, point, row);
        for (size_t i = 0; i < model->law->parameters; i++)
            if (design_column_feeds(column, i) && !member_lacks_cause(&member, law_part_of(model->law, i)))
                return false;
    }
    return true;
}

static double equations_loglik(const struct model *model, const double *point, const struct derivatives *sum)
{
    double value = 0;
    for (size_t row = 0; row < model->strata; row++) {
        struct equation equation;
        model_equation(model, point, row, &equation);
        value += equation_loglik(&equation, &model->stratum[row], sum);
    }
    for (size_t c = 0; model->pinned && c < model->size; c++) {
        const double curvature = model->pinned[c] / square(model->unit[c]);
        value -= curvature * square(point[c]) / 2;
        if (sum->gradient)
            sum->gradient[c] -= curvature * point[c];
        if (sum->hessian)
            sum->hessian[c * (model->size + 1)] -= curvature;
    }
    for (size_t c = 0; sum->hessian && model_lacks_cause(model, point) && c < model->size;
         c++) /* so that searches leave them be */
        sum->hessian[c * (model->size + 1)] -= model_is_idle(model, point, c) / square(model->unit[c]);
    return value;
}

double model_loglik(const struct model *model, const double *point, double *gradient, double *hessian)
{
    const struct derivatives sum = derivatives_zeroed(0, model->size, gradient, hessian);
    double value = model_needs_equations(model) ? equations_loglik(model, point, &sum) : 0;
    for (size_t row = 0; !model_needs_equations(model) && row < model->strata; row++) {
        const struct member member = model_at(model, point, row);
        struct jet jet;
        stratum_loglik(&model->stratum[row], &member, gradient ? WITH_DERIVATIVES : VALUE_ONLY, &jet);
        if (gradient)
            predictor_add_jet(design_predictor(&model->design, row), 1, &jet, &sum);
        value += jet_value(&jet);
    }
    return model->penalty ? value + model->penalty->add(model->penalty->context, point, gradient, hessian)
                          : value;
}

bool model_truncation_cancels(const struct model *model, const double *point, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    struct stratum *stratum = arena_duplicate(arena, model->stratum, model->strata, sizeof *stratum);
    bool is_truncated = false;
    for (size_t row = 0; row < model->strata; row++) {
        stratum[row].needs_digits = true;
        is_truncated = is_truncated || stratum[row].entry.count > 0 || stratum_has_horizon(&stratum[row]);
    }
    struct model strict = *model;
    strict.stratum = stratum;
    strict.penalty = NULL;
    const bool cancels = is_truncated && isnan(model_loglik(&strict, point, NULL, NULL));
    arena_release(arena, mark);
    return cancels;
}

bool model_in_range(const struct model *model, const double *point)
{
    for (size_t c = 0; c < model->size; c++)
        if (fabs(point[c]) > LARGEST_LOG && point[c] != COORDINATE_ABSENT &&
            model_range(model, c)->link != LINK_IDENTITY && !model_is_closed(model, c, point[c]))
            return false;
    return true;
}

static double evaluate(const void *model, const double *point, double *gradient, double *hessian)
{
    return model_loglik(model, point, gradient, hessian);
}

static bool in_range(const void *model, const double *point)
{
    return model_in_range(model, point);
}

struct objective model_objective(const struct model *model)
{
    return (struct objective){model->size, evaluate,    model,
                              model->unit, model->mass, model->is_unbounded ? NULL : in_range};
}

void model_climb(const struct model *model, const bool *held, double tolerance, struct optimum *optimum,
                 struct arena *arena)
{
    const struct objective objective = model_objective(model);
    newton_climb(&objective, &(struct newton_options){held, tolerance, NULL}, optimum, arena);
}

size_t model_coefficient(const struct model *model, size_t row, size_t parameter)
{
    for (const struct design_entry *entry = design_row(&model->design, row);
         entry < design_row(&model->design, row + 1); entry++)
        if (entry->parameter == parameter && !model_column(model, entry->column)->x)
            return entry->column;
    return NO_COEFFICIENT;
}

/* Survivors may be cured, and then set no bound. */
static double latest_mortal(const struct stratum *stratum, const struct law *law)
{
    if (!law_has_combiner(law, COMBINE_CURE))
        return stratum->latest_survival;
    double latest = stratum->fail.count   ? vector_max(stratum->fail.t, stratum->fail.count)
                    : stratum->whole_line ? -INFINITY
                                          : 0;
    for (size_t i = 0; i < stratum->gaps; i++)
        latest = larger(latest, stratum->gap[i].from);
    return latest;
}

static double bound_in(const struct stratum *stratum, const struct law *law, bool earliest)
{
    const double t = earliest ? stratum->earliest_failure : latest_mortal(stratum, law),
                 x = stratum->whole_line ? t : log(t);
    if (stratum->fail.count == 0)
        return x;
    /* The vector logarithm that placed the failures may differ from libc's in its last bits. */
    return earliest ? smaller(x, vector_min(stratum->fail.x, stratum->fail.count))
                    : larger(x, vector_max(stratum->fail.x, stratum->fail.count));
}

double model_bound(const struct model *model, size_t coefficient)
{
    const bool earliest = model_is_threshold(model, coefficient);
    const struct design_column *column = model_column(model, coefficient);
    double bound = !earliest ? -INFINITY : model->penalty ? model->penalty->latest_threshold : INFINITY;
    for (const struct stratum *stratum = model->stratum + column->first_row;
         stratum < model->stratum + column->end_row; stratum++)
        for (size_t i = column->parameter; i < model->law->parameters; i++) {
            if (!design_column_feeds(column, i))
                continue;
            const size_t cause = stratum->causes ? law_part_of(model->law, i) : 0;
            const double own = stratum->causes ? bound_in(&stratum->causes->own[cause],
                                                          model->law->part[cause].law, earliest)
                                               : bound_in(stratum, model->law, earliest);
            bound = earliest ? smaller(bound, own) : larger(bound, own);
        }
    return bound;
}
