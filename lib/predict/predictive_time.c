/* The predictive law of a future failure's time: from a chain, a weighted sum of laws, or a joint density. */
#include "predict/predictive.h"

#include "bayes/sampling/results_from_draws.h"
#include "num/logspace.h"
#include "predict/time_given_parameters.h"

struct time_forecast {
    const struct forecast *forecast;
    struct failure_time failure;
    double centre;                   /* the typical member's typical time */
    struct weighted_members members; /* for an average */
    size_t threshold;                /* its coefficient, for an integral */
};

static double typical_time(const struct observable *observable, const double *const *point)
{
    const struct time_forecast *time = observable->context;
    const struct member member = forecast_at(time->forecast, point[0]);
    return failure_place(&time->failure, &member, time->failure.log_rise);
}

static double time_by_chance(const struct observable *observable, const double *point, double tail,
                             int direction)
{
    const struct time_forecast *time = observable->context;
    const struct member member = forecast_at(time->forecast, point);
    return failure_place(&time->failure, &member, failure_far_log_rise(&time->failure, tail, direction));
}

static struct observable observable_of_time(const struct time_forecast *time)
{
    return (struct observable){.parts = 1,
                               .part = {time->forecast->part, time->forecast->part},
                               .coordinate = typical_time,
                               .range = &time->failure.range,
                               .inference = time->forecast->inference,
                               .by_chance = time_by_chance,
                               .context = time};
}

static struct result by_chain(const struct time_forecast *time)
{
    const struct inference *inference = time->forecast->inference;
    const struct bayes_part *part = time->forecast->part;
    struct random random = random_start(random_key(inference->key, ~(uint64_t)part->number));
    double *place = arena_doubles(inference->arena, part->draws.count);
    for (size_t i = 0; i < part->draws.count; i++) {
        const struct member member =
            forecast_at(time->forecast, part->draws.point + i * part->posterior.size);
        place[i] = failure_place(&time->failure, &member, failure_draw_log_rise(&time->failure, &random));
    }
    const struct observable observable = observable_of_time(time);
    const struct tail_check tails = tails_rough(&observable);
    return sampled_result(&observable, &tails, place);
}

static bool may_never_fail(const struct time_forecast *time)
{
    const struct failure_time *failure = &time->failure;
    if (!time->forecast->part)
        return failure_place(failure, &time->forecast->typical, failure_far_log_rise(failure, TAIL_CUT, 1)) ==
               INFINITY;
    const struct observable observable = observable_of_time(time);
    return failure->law->may_be_defective &&
           rough_quantiles_of(&observable).coordinate[1][AT_CUT] == INFINITY;
}

/* Under a formula some units may never fail. Too few to show in the spline's mass still rule a mean. */
static struct result result_of(const struct time_forecast *time, struct marginal marginal, double error)
{
    marginal.atom[1] = may_never_fail(time) ? TAIL_CUT : 0;
    struct result result =
        marginal_result(&marginal, &time->forecast->inference->report, &time->failure.range);
    judge_integration(error, &result);
    return result;
}

/* The time joins a joint density's variables, as the last. `widening` is as from spread_ratio(). */
static struct marginal marginal_of_time(const struct time_forecast *time, struct joint_density joint,
                                        double widening, enum effort effort)
{
    const struct inference *inference = time->forecast->inference;
    const struct failure_time *failure = &time->failure;
    const double own =
        time->centre - failure_place(failure, &time->forecast->typical, failure->log_rise - failure->spread);
    double centre[MOST_NESTED], spread[MOST_NESTED];
    for (size_t i = 0; i < joint.size; i++) {
        centre[i] = joint.centre[i];
        spread[i] = joint.spread[i];
    }
    centre[joint.size] = time->centre;
    spread[joint.size++] = own > 0 && own < INFINITY ? own * hypot(1, widening) : 1;
    joint.centre = centre;
    joint.spread = spread;
    struct nested_integral nested = nested_new(&joint, joint.size - 1, effort);
    return marginal_fit(&nested, map_of_range(failure->range), &inference->report.loss, inference->arena);
}

static double averaged_log_density(const void *context, const double *place)
{
    const struct time_forecast *time = context;
    double top = -INFINITY, sum = 0;
    for (size_t i = 0; i < time->members.count; i++) {
        const double own = failure_log_density(&time->failure, &time->members.member[i], *place);
        if (own > top) {
            sum *= exp(top - own);
            top = own;
        }
        sum += own > -INFINITY ? time->members.weight[i] * exp(own - top) : 0;
    }
    return top + log(sum);
}

static struct result by_average(struct time_forecast *time, const struct weighted_grid *grid)
{
    time->members = forecast_members(time->forecast, grid);
    const struct joint_density joint = {.log_density = averaged_log_density, .context = time, .noise = 1e-12};
    const struct marginal marginal = marginal_of_time(time, joint, 0, EFFORT_USUAL);
    return result_of(time, marginal, marginal_error(&marginal, 0) + time->members.error);
}

/* Of the coefficients and then the time. A threshold's support map is narrowed to keep it before the time. */
static double joint_log_density(const void *context, const double *point)
{
    const struct time_forecast *time = context;
    struct posterior narrowed = time->forecast->part->posterior;
    struct support_map support[MOST_NESTED];
    const double place = point[narrowed.size];
    const size_t threshold = time->threshold;
    if (threshold != NO_COEFFICIENT) {
        narrowed.support = memcpy(support, narrowed.support, narrowed.size * sizeof *support);
        support[threshold].high = smaller(support[threshold].high, range_value(&time->failure.range, place));
    }
    const struct member member = posterior_at(&narrowed, point, time->forecast->row);
    const double given = failure_log_density(&time->failure, &member, place);
    return given > -INFINITY ? given + posterior_log_density(&narrowed, point) : given;
}

/* Integrates the parameters out afresh at each time, so the law may be as sharp as it likes given them. */
static struct result by_integral(struct time_forecast *time, double widening)
{
    const struct posterior_integral *integral =
        part_integral(time->forecast->part, time->forecast->inference);
    time->threshold =
        model_coefficient(integral->posterior->model, time->forecast->row, time->failure.law->threshold);
    struct joint_density joint = integral->joint;
    joint.log_density = joint_log_density;
    joint.context = time;
    joint.cost += 100;
    struct marginal marginal = marginal_of_time(time, joint, widening, EFFORT_USUAL);
    const double error = marginal_error(&marginal, integral->log_mass);
    if (error > ERROR_AIMED_AT && error < 0.01 && integral->error < ERROR_ALLOWED) {
        const struct marginal careful = marginal_of_time(time, joint, widening, EFFORT_CAREFUL);
        marginal = marginal_error(&careful, integral->log_mass) < error ? careful : marginal;
    }
    return result_of(time, marginal, larger(marginal_error(&marginal, integral->log_mass), integral->error));
}

static double log_rise_by_centre(const void *context, const struct member *member)
{
    const struct time_forecast *time = context;
    return failure_log_rise(&time->failure, member, time->centre);
}

/* How many times more the posterior spreads the time than chance does. */
static double spread_ratio(const struct time_forecast *time)
{
    return posterior_variation(time->forecast, log_rise_by_centre, time).spread / time->failure.spread;
}

/* The least that a threshold parameter can be. */
static double earliest_time(const struct forecast *forecast)
{
    const size_t threshold = forecast->typical.law->threshold;
    if (threshold == NO_PARAMETER || !forecast->part)
        return threshold == NO_PARAMETER ? -INFINITY : forecast->typical.coordinate[threshold];
    double *lowest = arena_doubles(forecast->inference->arena, forecast->part->posterior.size);
    for (size_t c = 0; c < forecast->part->posterior.size; c++)
        lowest[c] = -INFINITY;
    return forecast_at(forecast, lowest).coordinate[threshold];
}

struct result predict_time(const struct forecast *forecast)
{
    const struct survivors *survivors = forecast->question->survivors;
    const struct predictand *predictand = forecast->question->predictand;
    const struct bayes_part *part = forecast->part;
    const double from = larger(earliest_time(forecast), survivors ? survivors->stop : -INFINITY);
    const double units = survivors ? survivors->on_test : predictand->units;
    struct time_forecast time = {
        forecast, .failure = failure_time_new(forecast->typical.law, from, predictand->rank, units)};
    if (survivors && survivors->load &&
        !failure_add_load(&time.failure, survivors, forecast->inference->arena))
        return result_empty(FLAG_NO_CONVERGENCE,
                            "the system is too large, or its loads too unequal, to time that failure");
    time.centre = failure_place(&time.failure, &forecast->typical, time.failure.log_rise);
    if (!part)
        return by_average(&time, NULL);
    if (part->draws.point)
        return by_chain(&time);
    /* A grid serves where the parameters are known better than the time is. */
    const double widening = spread_ratio(&time);
    return part->grid && part->grid->count > 0 && widening < 0.7 ? by_average(&time, part->grid)
                                                                 : by_integral(&time, widening);
}
