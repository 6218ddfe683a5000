#include "interval/exact/time_on_test.h"

#include "fit/estimators/exponential_ranks.h"
#include "num/logspace.h"
#include "num/special.h"

static bool add_history(struct time_on_test *time, const struct history *history, double origin)
{
    for (const struct stretch *stretch = history->stretch; stretch < history->stretch + history->stretches;
         stretch++) {
        if (stretch->missed > 0)
            return false;
        time->total += stretch_rate(history, stretch, 0) *
                       (stretch->to - (stretch == history->stretch ? origin : stretch->from));
    }
    time->failures += history->failures;
    time->rate_at_start += stretch_rate(history, history->stretch, 0);
    return true;
}

bool times_on_test(const struct analysis *analysis, const struct time_on_test **times, struct arena *arena,
                   struct error *error)
{
    const struct frame *frame = &analysis->sample->frame;
    if (!frame->plan)
        return bad_usage(error, "method exact holds under complete, type2 and progressive plans, and this "
                                "sample's plan is not known; name it with -s");
    if (analysis->parts != frame->groups && law_has_kind(analysis->specification->law, PARAMETER_EARLIEST))
        return bad_usage(error, "method exact has no pivot for exp2 with --common; use -m profile");
    struct histories histories;
    if (!ranked_histories("exact", analysis->sample, &histories, arena, error))
        return false;
    struct time_on_test *time = arena_zeroed(arena, analysis->parts, sizeof *time);
    for (size_t i = 0; i < histories.count; i++) {
        const size_t part = analysis->parts > 1 ? histories.group[i] : 0;
        const struct exponential_slots slots = exponential_slots(&analysis->problem[part], 0);
        time[part].first = slots.location == NO_SLOT ? slots.known_location
                                                     : analysis->problem[part].terms->earliest_failure;
        if (!add_history(&time[part], &histories.of[i], time[part].first))
            return bad_usage(error,
                             "method exact needs every failure up to the last to be seen; use -m boot-lr");
    }
    *times = time;
    return true;
}

/* The quantity at the scale that leaves probability p below the total time on test. */
static double at_scale(const struct problem *problem, const struct target *target,
                       const struct time_on_test *time, double p)
{
    const struct exponential_slots slots = exponential_slots(problem, 0);
    double point[2] = {time->first, time->first};
    if (slots.scale != NO_SLOT)
        point[slots.scale] =
            log(time->total / gamma_quantile(p, time->failures - (slots.location != NO_SLOT)));
    return range_value(&target->quantity->range,
                       problem_quantity(problem, target->quantity, 0, point, NULL, NULL));
}

/* The location that leaves probability p above the first failure: an F pivot with 2 and 2d - 2 degrees of
 * freedom. */
static double at_location(const struct exponential_slots *slots, const struct time_on_test *time, double p)
{
    const double lead = slots->scale == NO_SLOT ? -log(p) * slots->known_scale
                                                : time->total * expm1(-log(p) / (time->failures - 1));
    return time->first - lead / time->rate_at_start;
}

/* The ratio of two independent gamma pivots is a beta variate's odds. Each share has its own quantile, since
 * either may be too near 1 to subtract. */
static double at_ratio(const struct problem *joint, const struct target *target,
                       const struct time_on_test *time, double p)
{
    const double share = beta_quantile(p, time[0].failures, time[1].failures),
                 rest = beta_quantile(1 - p, time[1].failures, time[0].failures);
    const double point[] = {log(time[0].total / share), log(time[1].total / rest)};
    return range_value(&target->quantity->range,
                       problem_quantity(joint, target->quantity, 0, point, NULL, NULL));
}

bool exact_interval(const struct analysis *analysis, const struct time_on_test *times,
                    const struct target *target, const struct confidence *confidence, struct result *result,
                    struct error *error)
{
    const struct problem *problem = &analysis->problem[target->part];
    const struct quantity *quantity = target->quantity;
    const struct exponential_slots slots = exponential_slots(problem, 0);
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    const bool is_scale_ratio = quantity->contrast == CONTRAST_RATIO && quantity->kind != QUANTITY_SURVIVAL &&
                                problem->law->parameters == 1 && problem->size == 2;
    if (is_contrast ? !is_scale_ratio : slots.location != NO_SLOT && !quantity_is_parameter(quantity))
        return bad_usage(error, "method exact has no pivot for %.*s; use -m boot-lr or profile",
                         SPAN_SHOWN(quantity->text));
    if (!flag_has_estimate(result->flag))
        return true;
    const bool is_location =
        slots.location != NO_SLOT && problem_slot_of(problem, quantity, 0) == slots.location;
    const double p[] = {confidence->tail, 1 - confidence->tail};
    double end[2];
    for (int i = 0; i < 2; i++)
        end[i] = is_contrast   ? at_ratio(problem, target, times, p[i])
                 : is_location ? at_location(&slots, &times[target->part], p[i])
                               : at_scale(problem, target, &times[target->part], p[i]);
    const bool in_order = (end[0] <= end[1]) == (confidence->tail <= 0.5);
    result->lower = end[!in_order];
    result->upper = end[in_order];
    confidence_open_end(confidence, &quantity->range, result);
    return true;
}
