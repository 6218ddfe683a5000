#include "fit/absence.h"

/* A parameter that causes share rests on none in particular. */
static bool rests_on(const struct quantity *quantity, uint32_t causes)
{
    return quantity_is_parameter(quantity) ? quantity->cause != ALL_CAUSES && causes >> quantity->cause & 1
                                           : (causes & ~quantity->left_out) != 0;
}

enum absence target_absence(const struct target *target, const struct fit *fit)
{
    const struct quantity *quantity = target->quantity;
    const struct model *model = fit->model;
    if (!fit->unsettled && !model_lacks_cause(model, fit->point))
        return NONE_ABSENT;
    if (quantity_is_loglik(quantity))
        return fit->unsettled ? CAUSE_UNSETTLED : NONE_ABSENT;
    const size_t coefficient = target_coefficient(target, model),
                 last = target->row + (quantity->contrast != CONTRAST_NONE && model->strata > 1);
    enum absence found = NONE_ABSENT;
    for (size_t row = target->row; row <= last; row++) {
        const struct member member = model_at(model, fit->point, row);
        const uint32_t absent = member_absent_causes(&member),
                       present = all_of_causes(model->law->parts) & ~absent;
        if (coefficient != NO_COEFFICIENT ? model_is_idle(model, fit->point, coefficient)
            : quantity->cause != ALL_CAUSES
                ? absent >> quantity->cause & 1
                : !quantity_is_parameter(quantity) && !rests_on(quantity, present))
            return OWN_CAUSE_ABSENT;
        if (fit->unsettled && rests_on(quantity, fit->unsettled[row]))
            return CAUSE_UNSETTLED;
        found = !quantity_is_parameter(quantity) && rests_on(quantity, absent) ? OTHER_CAUSE_ABSENT : found;
    }
    return found;
}
