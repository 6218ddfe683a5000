#include "model/target_quantity.h"

static struct predictor predictor_of_column(const struct model *model, size_t coefficient,
                                            struct arena *arena)
{
    static const double no_offset[MAX_PARAMETERS];
    struct design_entry *entry = arena_take(arena, 1, sizeof *entry);
    *entry = (struct design_entry){coefficient, model_column(model, coefficient)->parameter, 1};
    return (struct predictor){no_offset, entry, entry + 1};
}

struct predictor quantity_predictor(const struct quantity *quantity, const struct model *model, size_t row,
                                    const double *x, struct arena *arena)
{
    const struct predictor own = design_predictor(&model->design, row);
    for (const struct design_entry *entry = own.first; quantity_is_coefficient(quantity) && entry < own.end;
         entry++)
        if (model_column(model, entry->column)->x &&
            model_column(model, entry->column)->slope == quantity->slope)
            return predictor_of_column(model, entry->column, arena);
    return model_predictor(model, row, quantity_is_coefficient(quantity) ? NULL : x, arena);
}

struct target target_of_coefficient(const struct model *model, size_t coefficient, bool as_reported,
                                    struct arena *arena)
{
    const struct design_column *column = model_column(model, coefficient);
    struct quantity *quantity = arena_take(arena, 1, sizeof *quantity);
    *quantity = quantity_of_parameter(model->law, column->parameter);
    struct target target = {quantity, column->group, .row = column->first_row, .condition = NO_CONDITION};
    if (!law_varies(model->law, column->parameter))
        return target;
    *quantity = quantity_of_coefficient(span_of(column->named->name),
                                        (struct coefficient_name){column->parameter, column->slope});
    struct predictor *predictor = arena_take(arena, 1, sizeof *predictor);
    *predictor = as_reported ? quantity_predictor(quantity, model, target.row, NULL, arena)
                             : predictor_of_column(model, coefficient, arena);
    target.predictor = predictor;
    return target;
}

/* Adds the outer product of two sides' gradients to the Hessian. */
static void add_product(const struct predictor side[2], const struct jet *first, const struct jet *second,
                        double factor, const struct derivatives *sum)
{
    for (const struct design_entry *a = side[0].first; a < side[0].end; a++)
        for (const struct design_entry *b = side[1].first; b < side[1].end; b++)
            sum->hessian[a->column * sum->size + b->column] +=
                factor * a->x * b->x * jet_first(first, a->parameter) * jet_first(second, b->parameter);
}

double target_jet(const struct target *target, const struct model *model, const double *point,
                  double *gradient, double *hessian)
{
    const struct quantity *quantity = target->quantity;
    const struct derivatives sum = derivatives_zeroed(0, model->size, gradient, hessian);
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    struct predictor side[2];
    struct jet own[2], outer;
    for (size_t i = 0; i <= (size_t)is_contrast; i++) {
        side[i] = target_predictor(target, model, i);
        const struct member member = predictor_member(side[i], model->law, point);
        quantity_jet(quantity, &member, gradient ? WITH_DERIVATIVES : VALUE_ONLY, &own[i]);
    }
    if (!is_contrast) {
        if (gradient)
            predictor_add_jet(side[0], 1, &own[0], &sum);
        return jet_value(&own[0]);
    }
    contrast_jet(quantity, jet_value(&own[0]), jet_value(&own[1]), &outer);
    for (size_t a = 0; gradient && a < 2; a++) {
        predictor_add_jet(side[a], jet_first(&outer, a), &own[a], &sum);
        for (size_t b = 0; hessian && b < 2; b++)
            add_product((struct predictor[]){side[a], side[b]}, &own[a], &own[b], jet_second(&outer, a, b),
                        &sum);
    }
    return jet_value(&outer);
}

size_t target_coefficient(const struct target *target, const struct model *model)
{
    const struct quantity *quantity = target->quantity;
    if (!quantity_is_parameter(quantity) || quantity->contrast != CONTRAST_NONE ||
        quantity_varies(quantity, model->law))
        return NO_COEFFICIENT;
    const struct predictor own = target_predictor(target, model, 0);
    size_t found = NO_COEFFICIENT, entries = 0;
    for (const struct design_entry *entry = own.first; entry < own.end; entry++)
        if (entry->parameter == quantity->parameter && entries++ == 0 && entry->x == 1)
            found = entry->column;
    return entries == 1 && own.offset[quantity->parameter] == 0 ? found : NO_COEFFICIENT;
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
