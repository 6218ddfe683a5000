/* The predictive law of a future failure's time: from a chain, a weighted sum of laws, or a joint density. */
#include "predict/predictive.h"

#include "bayes/sampling/results_from_draws.h"
#include "num/logspace.h"
#include "predict/failure_time.h"

struct time_forecast {
    const struct forecast *forecast;
    struct wait wait;
    double centre;          /* the typical member's typical time */
    struct mixture mixture; /* if they are used */
};

static double typical_time(const struct observable *observable, const double *const *point)
{
    const struct time_forecast *time = observable->context;
    const struct member member = forecast_at(time->forecast, point[0]);
    return wait_place(&time->wait, &member, time->wait.log_rise);
}

static double time_by_chance(const struct observable *observable, const double *point, double tail,
                             int direction)
{
    const struct time_forecast *time = observable->context;
    const struct member member = forecast_at(time->forecast, point);
    return wait_place(&time->wait, &member, wait_far_log_rise(&time->wait, tail, direction));
}

static struct observable observable_of_time(const struct time_forecast *time)
{
    return (struct observable){.parts = 1,
                               .part = {time->forecast->part, time->forecast->part},
                               .coordinate = typical_time,
                               .range = &time->wait.range,
                               .inquiry = time->forecast->inquiry,
                               .by_chance = time_by_chance,
                               .context = time};
}

static struct result by_chain(const struct time_forecast *time)
{
    const struct inquiry *inquiry = time->forecast->inquiry;
    const struct bayes_part *part = time->forecast->part;
    struct random random = random_start(random_key(inquiry->key, ~(uint64_t)part->number));
    double *place = arena_doubles(inquiry->arena, part->draws.count);
    for (size_t i = 0; i < part->draws.count; i++) {
        const struct member member =
            forecast_at(time->forecast, part->draws.point + i * part->posterior.size);
        place[i] = wait_place(&time->wait, &member, wait_draw_log_rise(&time->wait, &random));
    }
    const struct observable observable = observable_of_time(time);
    const struct tails tails = tails_rough(&observable);
    return sampled_result(&observable, &tails, place);
}

static bool may_never_fail(const struct time_forecast *time)
{
    const struct wait *wait = &time->wait;
    if (!time->forecast->part)
        return wait_place(wait, &time->forecast->typical, wait_far_log_rise(wait, TAIL_CUT, 1)) == INFINITY;
    const struct observable observable = observable_of_time(time);
    return wait->law->may_be_defective && rough_quantiles_of(&observable).coordinate[1][AT_CUT] == INFINITY;
}

/* Under a formula some units may never fail. Too few to show in the curve's mass still rule a mean. */
static struct result result_of(const struct time_forecast *time, struct marginal marginal, double error)
{
    marginal.atom[1] = may_never_fail(time) ? TAIL_CUT : 0;
    struct result result = marginal_result(&marginal, &time->forecast->inquiry->report, &time->wait.range);
    judge_integration(error, &result);
    return result;
}

/* The time joins a space's variables, as the last. `widening` is as from spread_ratio(). */
static struct marginal marginal_of_time(const struct time_forecast *time, struct space space, double widening,
                                        enum effort effort)
{
    const struct inquiry *inquiry = time->forecast->inquiry;
    const struct wait *wait = &time->wait;
    const double own =
        time->centre - wait_place(wait, &time->forecast->typical, wait->log_rise - wait->spread);
    double centre[MOST_NESTED], spread[MOST_NESTED];
    for (size_t i = 0; i < space.size; i++) {
        centre[i] = space.centre[i];
        spread[i] = space.spread[i];
    }
    centre[space.size] = time->centre;
    spread[space.size++] = own > 0 && own < INFINITY ? own * hypot(1, widening) : 1;
    space.centre = centre;
    space.spread = spread;
    struct nest nest = nest_of(&space, space.size - 1, effort);
    return marginal_trace(&nest, gauge_of(wait->range), &inquiry->report.loss, inquiry->arena);
}

static double averaged_log_density(const void *context, const double *place)
{
    const struct time_forecast *time = context;
    double top = -INFINITY, sum = 0;
    for (size_t i = 0; i < time->mixture.count; i++) {
        const double own = wait_log_density(&time->wait, &time->mixture.member[i], *place);
        if (own > top) {
            sum *= exp(top - own);
            top = own;
        }
        sum += own > -INFINITY ? time->mixture.weight[i] * exp(own - top) : 0;
    }
    return top + log(sum);
}

static struct result by_average(struct time_forecast *time, const struct lattice *lattice)
{
    time->mixture = mixture_of_points(time->forecast, lattice);
    const struct space space = {.log_density = averaged_log_density, .context = time, .noise = 1e-12};
    const struct marginal marginal = marginal_of_time(time, space, 0, EFFORT_USUAL);
    return result_of(time, marginal, marginal_error(&marginal, 0) + time->mixture.error);
}

/* Of the coefficients and then the time. A threshold's fence is narrowed to keep it before the time. */
static double joint_log_density(const void *context, const double *point)
{
    const struct time_forecast *time = context;
    struct posterior narrowed = time->forecast->part->posterior;
    struct fence fence[MOST_NESTED];
    const double place = point[narrowed.size];
    const size_t row = time->forecast->row, parameter = time->wait.law->threshold;
    const size_t threshold =
        parameter == NO_PARAMETER ? NO_COEFFICIENT : model_coefficient(narrowed.model, row, parameter);
    if (threshold != NO_COEFFICIENT) {
        narrowed.fence = memcpy(fence, narrowed.fence, narrowed.size * sizeof *fence);
        fence[threshold].high = smaller(fence[threshold].high, range_value(&time->wait.range, place));
    }
    const struct member member = posterior_at(&narrowed, point, row);
    const double given = wait_log_density(&time->wait, &member, place);
    return given > -INFINITY ? given + posterior_log_density(&narrowed, point) : given;
}

/* Integrates the parameters out afresh at each time, so the law may be as sharp as it likes given them. */
static struct result by_integral(const struct time_forecast *time, double widening)
{
    const struct integral *integral = part_integral(time->forecast->part, time->forecast->inquiry);
    struct space space = integral->space;
    space.log_density = joint_log_density;
    space.context = time;
    space.cost += 100;
    struct marginal marginal = marginal_of_time(time, space, widening, EFFORT_USUAL);
    const double error = marginal_error(&marginal, integral->log_mass);
    if (error > ERROR_AIMED_AT && error < 0.01 && integral->error < ERROR_ALLOWED) {
        const struct marginal careful = marginal_of_time(time, space, widening, EFFORT_CAREFUL);
        marginal = marginal_error(&careful, integral->log_mass) < error ? careful : marginal;
    }
    return result_of(time, marginal, larger(marginal_error(&marginal, integral->log_mass), integral->error));
}

static double log_rise_by_centre(const void *context, const struct member *member)
{
    const struct time_forecast *time = context;
    return wait_log_rise(&time->wait, member, time->centre);
}

/* How many times more the posterior spreads the time than chance does. */
static double spread_ratio(const struct time_forecast *time)
{
    return posterior_variation(time->forecast, log_rise_by_centre, time).spread / time->wait.spread;
}

/* The least that a threshold parameter can be. */
static double earliest_time(const struct forecast *forecast)
{
    const size_t threshold = forecast->typical.law->threshold;
    if (threshold == NO_PARAMETER || !forecast->part)
        return threshold == NO_PARAMETER ? -INFINITY : forecast->typical.coordinate[threshold];
    double *lowest = arena_doubles(forecast->inquiry->arena, forecast->part->posterior.size);
    for (size_t coefficient = 0; coefficient < forecast->part->posterior.size; coefficient++)
        lowest[coefficient] = -INFINITY;
    return forecast_at(forecast, lowest).coordinate[threshold];
}

struct result predict_time(const struct forecast *forecast)
{
    const struct survivors *survivors = forecast->question->survivors;
    const struct future *future = forecast->question->future;
    const struct bayes_part *part = forecast->part;
    const double from = larger(earliest_time(forecast), survivors ? survivors->stop : -INFINITY);
    const double units = survivors ? survivors->on_test : future->units;
    struct time_forecast time = {forecast,
                                 .wait = wait_new(forecast->typical.law, from, future->rank, units)};
    if (survivors && survivors->load && !wait_add_load(&time.wait, survivors, forecast->inquiry->arena))
        return result_empty(FLAG_NO_CONVERGENCE,
                            "the system is too large, or its loads too unequal, to time that failure");
    time.centre = wait_place(&time.wait, &forecast->typical, time.wait.log_rise);
    if (!part)
        return by_average(&time, NULL);
    if (part->draws.point)
        return by_chain(&time);
    /* A lattice serves where the parameters are known better than the time is. */
    const double widening = spread_ratio(&time);
    return part->lattice && part->lattice->count > 0 && widening < 0.7 ? by_average(&time, part->lattice)
                                                                       : by_integral(&time, widening);
}
