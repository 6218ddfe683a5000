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
                         method, frame->plan->kind->name);
    const char *fault = plan_is_joint(frame) ? "under joint censoring a group's own ranks are random"
                                             : histories_read(sample, histories, arena);
    for (size_t i = 0; !fault && i < histories->count; i++)
        if (!history_ends_at_failure(&histories->of[i]))
            fault = "the test did not stop at a failure";
    return !fault ||
           bad_usage(error, "method %s needs failures of known rank, but %s; choose another with -m", method,
                     fault);
}

struct exponential_slots exponential_slots(const struct problem *problem, size_t group)
{
    const struct law *law = problem->law;
    const struct values *fixed = &problem->specification->fixed;
    const size_t location = law_parameter_of_kind(law, PARAMETER_EARLIEST),
                 scale = law_parameter_of_kind(law, PARAMETER_SCALE);
    const bool has_location = location < law->parameters;
    return (struct exponential_slots){has_location ? problem_slot(problem, group, location) : NO_SLOT,
                                      problem_slot(problem, group, scale),
                                      has_location && fixed->given[location] ? fixed->value[location] : 0,
                                      fixed->given[scale] ? fixed->value[scale] : 0};
}
