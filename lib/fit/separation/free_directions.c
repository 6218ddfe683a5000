#include "fit/separation/free_directions.h"

#include "num/logspace.h"

#define ROUNDING 1e-9 /* of a form's slope, as a share of its size */

struct free_directions free_directions_new(const struct model *model, struct arena *arena)
{
    struct free_directions directions = {model, 0, arena_take(arena, model->size, sizeof(double *)),
                                         arena_take(arena, model->size, sizeof(size_t))};
    for (size_t c = 0; c < model->size; c++) {
        if (!law_varies(model->law, model_column(model, c)->parameter))
            continue;
        directions.own[directions.count] = c;
        directions.of[directions.count] = arena_zeroed(arena, model->size, sizeof(double));
        directions.of[directions.count++][c] = 1;
    }
    return directions;
}

double coefficient_scale(const struct model *model, size_t coefficient)
{
    const struct design_column *column = model_column(model, coefficient);
    return column->x
               ? 1 / model->centring->spread[model_centring_index(model, column->first_row, column->slope)]
               : 1;
}

void linear_form_add(struct linear_form *form, const struct model *model, struct predictor predictor,
                     size_t parameter, double sign)
{
    for (const struct design_entry *entry = predictor.first; entry < predictor.end; entry++)
        if (entry->parameter == parameter) {
            form->column[form->count] = entry->column;
            form->x[form->count++] = sign * entry->x * coefficient_scale(model, entry->column);
        }
}

void linear_form_of_stage(struct linear_form *form, const struct model *model, size_t row, size_t stage,
                          size_t parameter)
{
    form->count = 0;
    linear_form_add(form, model, design_predictor(&model->design, row), parameter, 1);
    for (size_t i = 0; i < form->count; i++) {
        const struct design_column *column = model_column(model, form->column[i]);
        if (column->x)
            form->x[i] = (slope_regressor(model->covariates, column->slope)->x[stage] -
                          model->centring->centre[model_centring_index(model, row, column->slope)]) *
                         coefficient_scale(model, form->column[i]);
    }
}

bool free_directions_project(const struct free_directions *directions, const struct linear_form *form,
                             double *slope)
{
    double size = 0, squares = 0;
    for (size_t i = 0; i < form->count; i++)
        size = larger(size, fabs(form->x[i]));
    for (size_t d = 0; d < directions->count; d++) {
        double sum = 0, terms = size;
        for (size_t i = 0; i < form->count; i++) {
            sum += form->x[i] * directions->of[d][form->column[i]];
            terms += fabs(form->x[i] * directions->of[d][form->column[i]]);
        }
        slope[d] = fabs(sum) > ROUNDING * terms ? sum : 0;
        squares += square(slope[d]);
    }
    for (size_t d = 0; squares > 0 && d < directions->count; d++)
        slope[d] /= sqrt(squares);
    return squares > 0;
}

/* One step of Gaussian elimination. Intercepts go first, so that what is left free are slopes. */
void free_directions_hold(struct free_directions *directions, const struct linear_form *form, double *slope)
{
    if (!free_directions_project(directions, form, slope))
        return;
    const struct model *model = directions->model;
    size_t pivot = 0;
    double best = 0;
    for (size_t d = 0; d < directions->count; d++) {
        const double merit = fabs(slope[d]) * (model_column(model, directions->own[d])->x ? 1 : 1e3);
        pivot = merit > best ? d : pivot;
        best = larger(best, merit);
    }
    for (size_t d = 0; d < directions->count; d++)
        for (size_t c = 0; d != pivot && slope[d] != 0 && c < model->size; c++)
            directions->of[d][c] -= slope[d] / slope[pivot] * directions->of[pivot][c];
    directions->of[pivot] = directions->of[--directions->count];
    directions->own[pivot] = directions->own[directions->count];
}
