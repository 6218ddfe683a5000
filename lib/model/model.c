#include "model/model.h"

#include "model/hazard_line_fit.h"
#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "num/vector.h"

struct design design_of_groups(const struct specification *specification, size_t groups, struct arena *arena)
{
    const size_t parameters = specification->law->parameters;
    const bool *is_fixed = specification->fixed.given;
    struct design_column *column = arena_take(arena, groups * parameters, sizeof *column);
    size_t columns = 0;
    for (size_t i = 0; i < parameters; i++)
        if (specification->common[i] && !is_fixed[i])
            column[columns++] = (struct design_column){i, ALL_GROUPS, 0, groups, NULL};
    for (size_t g = 0; g < groups; g++)
        for (size_t i = 0; i < parameters; i++)
            if (!specification->common[i] && !is_fixed[i])
                column[columns++] = (struct design_column){i, g, g, g + 1, NULL};
    return design_new(groups, specification->fixed.coordinate, column, columns, arena);
}

static struct model with_design(struct model model, struct design design)
{
    model.design = design;
    model.strata = design.rows;
    model.size = design.columns;
    model.mass = 0;
    for (size_t row = 0; model.stratum && row < model.strata; row++)
        model.mass += stratum_mass(&model.stratum[row]);
    return model;
}

struct model model_new(const struct specification *specification, struct design design,
                       const struct stratum *stratum, struct arena *arena)
{
    const struct model model =
        with_design((struct model){specification, specification->law, .stratum = stratum,
                                   .unit = arena_doubles(arena, design.columns)},
                    design);
    for (size_t c = 0; c < model.size; c++)
        model.unit[c] =
            stratum && model_parameter(&model, c)->is_place
                ? 1 / hazard_line_of(&stratum[design.column[c].first_row], HAZARD_LINE_ROUGH, arena).slope
                : 1;
    return model;
}

struct model model_part(const struct model *whole, const struct model *before, struct arena *arena)
{
    struct model part = *whole;
    part.first_row = before ? before->first_row + before->strata : 0;
    part.first_coefficient = before ? before->first_coefficient + before->size : 0;
    part.stratum += part.first_row;
    part.unit += part.first_coefficient;
    return with_design(part, design_part(&whole->design, part.first_row, part.first_coefficient, arena));
}

double model_loglik(const struct model *model, const double *point, double *gradient, double *hessian)
{
    const struct derivatives sum = derivatives_zeroed(0, model->size, gradient, hessian);
    double value = 0;
    for (size_t row = 0; row < model->strata; row++) {
        const struct member member = model_at(model, point, row);
        struct jet jet;
        stratum_loglik(&model->stratum[row], &member, gradient ? WITH_DERIVATIVES : VALUE_ONLY, &jet);
        if (gradient)
            design_add_jet(&model->design, row, 1, &jet, &sum);
        value += jet_value(&jet);
    }
    return model->penalty ? value + model->penalty->add(model->penalty->context, point, gradient, hessian)
                          : value;
}

bool model_in_range(const struct model *model, const double *point)
{
    for (size_t c = 0; c < model->size; c++)
        if (fabs(point[c]) > LARGEST_LOG && model_range(model, c)->link != LINK_IDENTITY &&
            !model_is_closed(model, c, point[c]))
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
    size_t found = NO_COEFFICIENT;
    for (const struct design_entry *entry = design_row(&model->design, row);
         entry < design_row(&model->design, row + 1); entry++) {
        if (entry->parameter != parameter || entry->x == 0)
            continue;
        if (found != NO_COEFFICIENT || entry->x != 1)
            return NO_COEFFICIENT;
        found = entry->column;
    }
    return found;
}

double model_bound(const struct model *model, size_t coefficient)
{
    const bool earliest = model_is_threshold(model, coefficient);
    const struct design_column *column = model_column(model, coefficient);
    double bound = !earliest ? -INFINITY : model->penalty ? model->penalty->latest_threshold : INFINITY;
    for (size_t row = column->first_row; row < column->end_row; row++) {
        const struct stratum *stratum = &model->stratum[row];
        bound = earliest ? smaller(bound, law_axis(model->law, stratum->earliest_failure))
                         : larger(bound, law_axis(model->law, stratum->latest_survival));
        /* The vector logarithm that placed the failures may differ from libc's in its last bits. */
        if (stratum->fail.count > 0)
            bound = earliest ? smaller(bound, vector_min(stratum->fail.x, stratum->fail.count))
                             : larger(bound, vector_max(stratum->fail.x, stratum->fail.count));
    }
    return bound;
}
