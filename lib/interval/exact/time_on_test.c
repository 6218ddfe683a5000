/* The method exact, for the exponential families: pivots of the total time on test (Epstein and Sobel 1954).
 */
#include "interval/method.h"

#include "fit/estimators/exponential_ranks.h"
#include "num/special.h"

struct time_on_test {
    double failures, total; /* the total counts from the first failure where the location is estimated */
    double first, rate_at_start;
};

static bool add_history(struct time_on_test *time, const struct history *history, double origin)
{
    for (const struct spacing *spacing = history->spacing; spacing < history->spacing + history->spacings;
         spacing++) {
        if (spacing->missed > 0)
            return false;
        time->total += spacing_rate(history, spacing, 0) *
                       (spacing->to - (spacing == history->spacing ? origin : spacing->from));
    }
    time->failures += history->failures;
    time->rate_at_start += spacing_rate(history, history->spacing, 0);
    return true;
}

/* One for each part. */
static bool times_on_test(const struct analysis *analysis, struct time_on_test *time, struct arena *arena,
                          struct error *error)
{
    const struct frame *frame = &analysis->sample->frame;
    if (!frame->plan)
        return bad_usage(error, "method exact holds under complete, type2 and progressive plans, and this "
                                "sample's plan is not known; name it with -s");
    if (analysis->parts != frame->groups && law_has_edge(analysis->specification->law, EDGE_EARLIEST))
        return bad_usage(error, "method exact has no pivot for exp2 with --common; use -m profile");
    struct histories histories;
    if (!ranked_histories("exact", analysis->sample, &histories, arena, error))
        return false;
    for (size_t i = 0; i < histories.count; i++) {
        const size_t part = analysis->part_of[histories.group[i]];
        const struct exponential_coefficients at = exponential_coefficients(&analysis->model[part], 0);
        time[part].first = at.location == NO_COEFFICIENT ? at.known_location
                                                         : analysis->model[part].stratum->earliest_failure;
        if (!add_history(&time[part], &histories.of[i], time[part].first))
            return bad_usage(error,
                             "method exact needs every failure up to the last to be seen; use -m boot-lr");
    }
    return true;
}

static const void *prepare(struct interval_work *work, struct error *error)
{
    struct time_on_test *time = arena_zeroed(work->arena, work->analysis->parts, sizeof *time);
    return refuse_causes(work->analysis->specification, "method exact",
                         "the number of failures from each is random; use chi2, boot-lr or profile", error) &&
                   refuse_regression(work->analysis->specification, "exact", "boot-lr or profile", error) &&
                   require_linear_cumhaz("exact", work->analysis->specification->law, error) &&
                   times_on_test(work->analysis, time, work->arena, error)
               ? time
               : NULL;
}

/* The quantity at the scale that leaves probability p below the total time on test. */
static double at_scale(const struct model *model, const struct target *target,
                       const struct time_on_test *time, double p)
{
    const struct exponential_coefficients at = exponential_coefficients(model, 0);
    double point[2] = {time->first, time->first};
    if (at.scale != NO_COEFFICIENT)
        point[at.scale] =
            log(time->total / gamma_quantile(p, time->failures - (at.location != NO_COEFFICIENT)));
    return range_value(&target->quantity->range, target_at(target, model, point));
}

/* The location that leaves probability p above the first failure: an F pivot with 2 and 2d - 2 degrees of
 * freedom. */
static double at_location(const struct exponential_coefficients *at, const struct time_on_test *time,
                          double p)
{
    const double lead = at->scale == NO_COEFFICIENT ? -log(p) * at->known_scale
                                                    : time->total * expm1(-log(p) / (time->failures - 1));
    return time->first - lead / time->rate_at_start;
}

/* The ratio of two independent gamma pivots is a beta variate's odds. Each share has its own quantile, since
 * either may be too near 1 to subtract. */
static double at_ratio(const struct model *joint, const struct target *target,
                       const struct time_on_test *time, double p)
{
    const double share = beta_quantile(p, time[0].failures, time[1].failures),
                 rest = beta_quantile(1 - p, time[1].failures, time[0].failures);
    const double point[] = {log(time[0].total / share), log(time[1].total / rest)};
    return range_value(&target->quantity->range, target_at(target, joint, point));
}

static bool bound(const struct interval_work *work, const void *prepared, const struct target *target,
                  struct result *result, struct error *error)
{
    const struct time_on_test *times = prepared;
    const struct confidence *confidence = &work->confidence;
    const struct model *model = &work->analysis->model[target->part];
    const struct quantity *quantity = target->quantity;
    const struct exponential_coefficients at = exponential_coefficients(model, 0);
    const bool is_contrast = quantity->contrast != CONTRAST_NONE;
    const bool is_scale_ratio = quantity->contrast == CONTRAST_RATIO &&
                                quantity_has(quantity, POWER_OF_SCALE) && model->law->parameters == 1 &&
                                model->size == 2;
    if (!quantity_has(quantity, MONOTONE) ||
        (is_contrast ? !is_scale_ratio : at.location != NO_COEFFICIENT && !quantity_is_parameter(quantity)))
        return bad_usage(error, "method exact has no pivot for %.*s; use -m boot-lr or profile",
                         SPAN_SHOWN(quantity->text));
    if (!flag_has_estimate(result->flag))
        return true;
    const bool is_location =
        at.location != NO_COEFFICIENT && target_coefficient(target, model) == at.location;
    const double p[] = {confidence->tail, 1 - confidence->tail};
    double end[2];
    for (int i = 0; i < 2; i++)
        end[i] = is_contrast   ? at_ratio(model, target, times, p[i])
                 : is_location ? at_location(&at, &times[target->part], p[i])
                               : at_scale(model, target, &times[target->part], p[i]);
    const bool in_order = (end[0] <= end[1]) == (confidence->tail <= 0.5);
    result->lower = end[!in_order];
    result->upper = end[in_order];
    confidence_open_end(confidence, &quantity->range, result);
    return true;
}

const struct interval_method interval_exact = {"exact", prepare, .from_fit = bound, .joins_causes = true};
