#include "bayes/shared_work.h"

#include "bayes/mode/combined_laws.h"
#include "model/part_order.h"

void inference_find_modes(struct inference *inference)
{
    inference->part = arena_zeroed(inference->arena, inference->analysis->parts, sizeof *inference->part);
    for (size_t i = 0; i < inference->analysis->parts; i++) {
        inference->part[i].number = i;
        posterior_init(&inference->part[i].posterior, inference->analysis, i, inference->priors,
                       inference->arena);
        posterior_find_proper_causes(&inference->part[i].posterior, inference->arena);
    }
}

void inference_progress(const struct inference *inference, size_t done, size_t all)
{
    if (inference->threads->progress)
        inference->threads->progress(inference->threads->listener, (double)done / (double)all);
}

/* The likelihood cannot tell two parts of one family apart, so each point is read with them in order. */
static struct member member_in_order(const struct posterior *posterior, struct predictor predictor,
                                     const double *point)
{
    struct arena scratch = {0};
    double *coordinate = arena_doubles(&scratch, posterior->size);
    for (size_t c = 0; c < posterior->size; c++)
        coordinate[c] = posterior_coordinate(posterior, c, point[c]);
    model_order_parts(posterior->model, coordinate, &scratch);
    const struct member member = predictor_member(predictor, posterior->model->law, coordinate);
    arena_free(&scratch);
    return member;
}

static double observe_target(const struct observable *observable, const double *const *point)
{
    const struct target *target = observable->target;
    double own[2] = {0, 0};
    for (size_t i = 0; i <= (target->quantity->contrast != CONTRAST_NONE); i++) {
        const bool is_apart = observable->parts == 2;
        const struct posterior *posterior = &observable->part[i]->posterior;
        const struct target side = target_side(target, target->quantity, i, is_apart);
        const bool has_order = quantity_is_parameter(target->quantity) && model_has_pair(posterior->model);
        const struct member member = (has_order ? member_in_order : posterior_member)(
            posterior, target_predictor(&side, posterior->model, 0), point[is_apart ? i : 0]);
        own[i] = quantity_coordinate(target->quantity, &member);
    }
    if (target->quantity->contrast == CONTRAST_NONE)
        return own[0];
    struct jet contrast;
    contrast_jet(target->quantity, own[0], own[1], &contrast);
    return jet_value(&contrast);
}

struct observable observable_of_target(const struct inference *inference, const struct target *target)
{
    const bool is_joint = target->part == inference->analysis->parts;
    struct bayes_part *first = &inference->part[is_joint ? 0 : target->part];
    return (struct observable){.parts = is_joint ? 2 : 1,
                               .part = {first, first + is_joint},
                               .coordinate = observe_target,
                               .range = &target->quantity->range,
                               .inference = inference,
                               .target = target};
}

/* Why one side of a target has no posterior though its part has, or NULL. */
static const char *lacks_cause(const struct observable *observable, size_t i)
{
    const struct posterior *posterior = &observable->part[i]->posterior;
    const struct model *model = posterior->model;
    if (!posterior->absence)
        return NULL;
    const struct quantity quantity = quantity_compared(observable->target->quantity);
    const struct target side = target_side(observable->target, &quantity, i, observable->parts == 2);
    const size_t coefficient = target_coefficient(&side, model);
    if (coefficient != NO_COEFFICIENT && !model_is_idle(model, posterior->absence, coefficient))
        return NULL;
    return posterior_lacks_cause(posterior, side.row < model->strata ? side.row : 0,
                                 quantity_is_parameter(&quantity)
                                     ? 1u << law_part_of(model->law, quantity.parameter)
                                     : ~quantity.left_out);
}

bool observable_exists(const struct observable *observable, struct result *result)
{
    for (size_t i = 0; i < observable->parts; i++) {
        const struct posterior *posterior = &observable->part[i]->posterior;
        if (posterior->flag != FLAG_OK) {
            *result = result_empty(posterior->flag, posterior->reason);
            return false;
        }
    }
    for (size_t i = 0; i <= (observable->target->quantity->contrast != CONTRAST_NONE); i++) {
        const char *reason = lacks_cause(observable, i);
        if (reason) {
            *result = result_empty(FLAG_IMPROPER, reason);
            return false;
        }
    }
    return true;
}

void observable_doubt(const struct observable *observable, struct result *result)
{
    for (size_t i = 0; i < observable->parts; i++)
        if (observable->part[i]->posterior.doubt)
            result_doubt(result, FLAG_UNSTABLE, observable->part[i]->posterior.doubt);
}
