#include "model/target_quantity.h"

/* Adds the outer product of two rows' gradients to the Hessian. */
static void add_product(const struct model *model, const size_t row[2], const struct jet *first,
                        const struct jet *second, double factor, double *hessian)
{
    const struct design *design = &model->design;
    for (const struct design_entry *a = design_row(design, row[0]); a < design_row(design, row[0] + 1); a++)
        for (const struct design_entry *b = design_row(design, row[1]); b < design_row(design, row[1] + 1);
             b++)
            hessian[a->column * model->size + b->column] +=
                factor * a->x * b->x * jet_first(first, a->parameter) * jet_first(second, b->parameter);
}

double target_jet(const struct target *target, const struct model *model, const double *point,
                  double *gradient, double *hessian)
{
    const struct quantity *quantity = target->quantity;
    const struct derivatives sum = derivatives_zeroed(0, model->size, gradient, hessian);
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    struct jet own[2], outer;
    for (size_t i = 0; i <= (size_t)is_contrast; i++) {
        const struct member member = model_at(model, point, target->row + i);
        quantity->kind->jet(quantity, &member, gradient ? WITH_DERIVATIVES : VALUE_ONLY, &own[i]);
    }
    if (!is_contrast) {
        if (gradient)
            design_add_jet(&model->design, target->row, 1, &own[0], &sum);
        return jet_value(&own[0]);
    }
    contrast_jet(quantity, jet_value(&own[0]), jet_value(&own[1]), &outer);
    for (size_t a = 0; gradient && a < 2; a++) {
        design_add_jet(&model->design, target->row + a, jet_first(&outer, a), &own[a], &sum);
        for (size_t b = 0; hessian && b < 2; b++)
            add_product(model, (size_t[]){target->row + a, target->row + b}, &own[a], &own[b],
                        jet_second(&outer, a, b), hessian);
    }
    return jet_value(&outer);
}

size_t target_coefficient(const struct target *target, const struct model *model)
{
    return quantity_is_parameter(target->quantity) && target->quantity->contrast == CONTRAST_NONE
               ? model_coefficient(model, target->row, target->quantity->parameter)
               : NO_COEFFICIENT;
}

bool target_is_noisy(const struct target *target, const struct model *model, const double *point,
                     struct arena *arena)
{
    if (!model->law->may_lose_digits || quantity_is_parameter(target->quantity))
        return false;
    const double step = 1e-7;
    double *moved = arena_doubles(arena, model->size), value[4];
    for (size_t k = 0; k < COUNT_OF(value); k++) {
        for (size_t s = 0; s < model->size; s++)
            moved[s] = point[s] + (double)k * step * model->unit[s] / sqrt((double)s + 1);
        value[k] = target_at(target, model, moved);
    }
    const double bend = fabs(value[0] - 2 * value[1] + value[2]) + fabs(value[1] - 2 * value[2] + value[3]);
    if (!isfinite(value[0])) /* a hazard may have cancelled altogether */
        return quantity_has(target->quantity, USES_HAZARD);
    return !(bend < 1e-6 * (1 + fabs(value[0])) || bend < 1e-4 * fabs(value[3] - value[0]));
}
