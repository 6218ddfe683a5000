#include "fit/estimators/exponential_ranks.h"

#include "plan/plan.h"

bool ranked_histories(const char *method, const struct sample *sample, struct histories *histories,
                      struct arena *arena, struct error *error)
{
    const struct frame *frame = &sample->frame;
    if (frame->plan && !plan_is(frame->plan, PLAN_BY_RANKS))
        return bad_usage(error,
                         "method %s needs a plan that goes by ranks alone, and %s goes by the clock; choose "
                         "another with -m",
                         method, frame->plan->parts ? frame->plan->text : frame->plan->kind->name);
    const char *fault = plan_is_joint(frame) ? "under joint censoring a group's own ranks are random"
                                             : histories_read(sample, histories, arena);
    for (size_t i = 0; !fault && i < histories->count; i++)
        if (!history_ends_at_failure(&histories->of[i]))
            fault = "the test did not stop at a failure";
    return !fault ||
           bad_usage(error, "method %s needs failures of known rank, but %s; choose another with -m", method,
                     fault);
}

struct exponential_coefficients exponential_coefficients(const struct model *model, size_t row)
{
    const size_t location = model->law->threshold, scale = model->law->scale;
    const double *known = model->specification->fixed.value; /* 0 where it is not */
    return (struct exponential_coefficients){model_coefficient(model, row, location),
                                             model_coefficient(model, row, scale),
                                             location == NO_PARAMETER ? 0 : known[location], known[scale]};
}

bool require_linear_cumhaz(const char *method, const struct law *law, struct error *error)
{
    return law->linear_cumhaz ||
           bad_usage(error,
                     "method %s is for the families exp and exp2 alone, not %.60s; choose another with -m",
                     method, law->name);
}
