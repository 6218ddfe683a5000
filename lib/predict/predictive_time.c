/* The predictive law of a future failure's time: from a chain, a weighted sum of laws, or a joint density. */
#include "predict/predictive.h"

#include "bayes/sampling/results_from_draws.h"
#include "num/logspace.h"
#include "predict/pooling.h"
#include "predict/time_given_lives.h"

#define DEAR 1.2e6      /* stages, over the nodes for one time in each span, that a quadrature can afford */
#define DRAWN_LIVES 4e6 /* and over all the draws of a chain */
#define FOR_EVER 690.0  /* the logarithm of a wait */

enum { FEW_COHORTS = 300, FEWEST_DRAWS = 10000 };

struct time_forecast {
    const struct forecast *forecast;
    struct failure_time failure;
    double centre; /* the typical member's typical time */
    bool has_atom; /* at inf, which may have much of the mass */

    /* Where the units are not alike. */
    struct age_cohorts cohorts;
    struct jumps jumps;
    struct lives typical;

    struct weighted_points points; /* for an average, */
    struct member *member;         /* and theirs if the units are alike */
    size_t threshold;              /* its coefficient, for an integral */
};

static struct lives lives_at(const struct time_forecast *time, const double *point)
{
    return point == time->forecast->typical ? time->typical
                                            : forecast_lives(time->forecast, time->cohorts, point, TIMED);
}

static struct time_law law_at(const struct time_forecast *time, const double *point, double place)
{
    struct arena *arena = time->forecast->inference->arena;
    const struct arena_mark mark = arena_mark(arena);
    const struct lives lives = lives_at(time, point);
    const struct time_law law = lives_time_law(&time->failure, &lives, place, arena);
    arena_release(arena, mark);
    return law;
}

static double log_rise_at(const struct time_forecast *time, const double *point, double place)
{
    if (!time->forecast->is_alike)
        return law_at(time, point, place).chance;
    const struct member member = forecast_at(time->forecast, point);
    return failure_log_rise(&time->failure, &member, place);
}

static double place_at(const struct time_forecast *time, const double *point, double log_rise)
{
    if (time->forecast->is_alike) {
        const struct member member = forecast_at(time->forecast, point);
        return failure_place(&time->failure, &member, log_rise);
    }
    struct arena *arena = time->forecast->inference->arena;
    const struct arena_mark mark = arena_mark(arena);
    const struct lives lives = lives_at(time, point);
    const bool never_comes =
        time->has_atom && lives_time_law(&time->failure, &lives, FOR_EVER, arena).chance < log_rise;
    const double place =
        never_comes ? INFINITY : lives_place(&time->failure, &lives, log_rise, time->centre, arena);
    arena_release(arena, mark);
    return place;
}

static double typical_time(const struct observable *observable, const double *const *point)
{
    const struct time_forecast *time = observable->context;
    return place_at(time, point[0], time->failure.log_rise);
}

static double time_by_chance(const struct observable *observable, const double *point, double tail,
                             int direction)
{
    const struct time_forecast *time = observable->context;
    return place_at(time, point, failure_far_log_rise(&time->failure, tail, direction));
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

static size_t stages_of(const struct forecast *forecast, struct age_cohorts cohorts)
{
    const struct covariates *covariates = forecast->model->covariates;
    size_t stages = 0;
    for (const struct age_cohort *own = cohorts.of; own < cohorts.of + cohorts.count; own++)
        stages += first_stage(covariates, own->condition + 1) - first_stage(covariates, own->condition);
    return stages;
}

/* Each probe looks at another quantile of the time. */
static void pool_cohorts(struct time_forecast *time)
{
    const struct forecast *forecast = time->forecast;
    const struct failure_time *failure = &time->failure;
    struct arena *arena = forecast->inference->arena;
    const struct risk_profiles risk_profiles = risk_profiles_new(time->cohorts, arena);
    for (size_t probe = 0; probe < PROBES; probe++) {
        const struct arena_mark mark = arena_mark(arena);
        const struct lives lives = lives_at(time, forecast_probe(forecast, probe, PROBES));
        const double chance = failure_far_log_rise(failure, ((double)probe + 0.5) / PROBES, 1);
        lives_advance(&lives, lives_place(failure, &lives, chance, time->centre, arena));
        risk_profiles_record(&risk_profiles, probe, &lives);
        arena_release(arena, mark);
    }
    time->cohorts = risk_profiles_pool(&risk_profiles, FEW_COHORTS, 0.13, arena);
    time->typical = forecast_lives(forecast, time->cohorts, forecast->typical, TIMED);
}

/* Neighbouring draws say much the same, so where each is dear some are passed over. */
static void thin_draws(const struct time_forecast *time)
{
    struct draws *draws = &time->forecast->part->draws;
    const size_t size = time->forecast->model->size;
    const size_t kept =
        (size_t)larger(FEWEST_DRAWS, DRAWN_LIVES / (double)stages_of(time->forecast, time->cohorts));
    if (kept >= draws->count)
        return;
    double *point = arena_doubles(time->forecast->inference->arena, kept * size);
    for (size_t i = 0; i < kept; i++)
        memcpy(point + i * size, draws->point + i * draws->count / kept * size, size * sizeof *point);
    *draws = (struct draws){kept, draws->chains, .point = point};
}

static struct result by_chain(struct time_forecast *time)
{
    const struct inference *inference = time->forecast->inference;
    const struct bayes_part *part = time->forecast->part;
    if (time->cohorts.count > FEW_COHORTS)
        pool_cohorts(time);
    if (!time->forecast->is_alike)
        thin_draws(time);
    struct random random = random_start(random_key(inference->key, ~(uint64_t)part->number));
    double *place = arena_doubles(inference->arena, part->draws.count);
    for (size_t i = 0; i < part->draws.count; i++)
        place[i] = place_at(time, part->draws.point + i * part->posterior.size,
                            failure_draw_log_rise(&time->failure, &random));
    const struct observable observable = observable_of_time(time);
    const struct tail_check tails = tails_rough(&observable);
    return sampled_result(&observable, &tails, place);
}

static bool may_never_fail(const struct time_forecast *time)
{
    const struct failure_time *failure = &time->failure;
    if (!time->forecast->part)
        return place_at(time, time->forecast->typical, failure_far_log_rise(failure, TAIL_CUT, 1)) ==
               INFINITY;
    const struct observable observable = observable_of_time(time);
    return forecast_may_be_defective(time->forecast) &&
           rough_quantiles_of(&observable).coordinate[1][AT_CUT] == INFINITY;
}

/* The probability that the failure never comes. */
static double atom_over(const struct time_forecast *time, struct weighted_points points)
{
    double atom = 0;
    for (size_t i = 0; i < points.count; i++)
        atom += points.weight[i] *
                failure_beyond_rise(&time->failure, log_rise_at(time, points.point[i], FOR_EVER));
    return smaller(atom, 1);
}

/* How far the spline and the atom are from having all the mass. The spline gives the atom its last digits. */
static double error_with_atom(struct marginal *marginal, double log_mass, double atom)
{
    if (atom == 0 || marginal->spline.pieces == 0)
        return marginal_error(marginal, log_mass);
    const double rest = exp(marginal->spline.log_mass - log_mass);
    marginal->atom[1] = atom < ERROR_ALLOWED ? atom : clamp(1 - rest, 0, 1);
    return smaller(1, rest * marginal->spline.error + fabs(rest + atom - 1));
}

/* Under a formula some units may never fail. Too few to show in the spline's mass still rule a mean. */
static struct result result_of(const struct time_forecast *time, struct marginal marginal, double error)
{
    marginal.atom[1] = marginal.atom[1] > TAIL_CUT ? marginal.atom[1] : may_never_fail(time) ? TAIL_CUT : 0;
    const struct report *report = &time->forecast->inference->report;
    struct result result = marginal_result(&marginal, report, &time->failure.range);
    if (time->jumps.count > 0 && flag_has_estimate(result.flag) && report->shortest &&
        report->confidence.side == SIDE_TWO)
        jumps_shorten(&marginal, report->confidence.level, &result);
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
        time->centre - place_at(time, time->forecast->typical, failure->log_rise - failure->spread);
    double centre[MOST_NESTED], spread[MOST_NESTED];
    for (size_t i = 0; i < joint.size; i++) {
        centre[i] = joint.centre[i];
        spread[i] = joint.spread[i];
    }
    centre[joint.size] = time->centre;
    spread[joint.size++] = own > 0 && own < INFINITY ? own * hypot(1, widening) : 1;
    joint.centre = centre;
    joint.spread = spread;
    if (time->jumps.count > 0)
        return jumps_fit(time->jumps, &joint, failure->range, effort, inference->arena);
    struct nested_integral nested = nested_new(&joint, joint.size - 1, effort);
    return marginal_fit(&nested, map_of_range(failure->range), &inference->report.loss, inference->arena);
}

static double averaged_log_density(const void *context, const double *place)
{
    const struct time_forecast *time = context;
    double top = -INFINITY, sum = 0;
    for (size_t i = 0; i < time->points.count; i++) {
        const double own = time->member ? failure_log_density(&time->failure, &time->member[i], *place)
                                        : law_at(time, time->points.point[i], *place).log_density;
        if (own > top) {
            sum *= exp(top - own);
            top = own;
        }
        sum += own > -INFINITY ? time->points.weight[i] * exp(own - top) : 0;
    }
    return top + log(sum);
}

static struct result by_average(struct time_forecast *time, const struct weighted_grid *grid)
{
    const struct forecast *forecast = time->forecast;
    time->points = forecast_points(forecast, grid);
    if (forecast->is_alike)
        time->member = arena_take(forecast->inference->arena, time->points.count, sizeof *time->member);
    for (size_t i = 0; time->member && i < time->points.count; i++)
        time->member[i] = forecast_at(forecast, time->points.point[i]);
    const struct joint_density joint = {.log_density = averaged_log_density, .context = time, .noise = 1e-12};
    struct marginal marginal = marginal_of_time(time, joint, 0, EFFORT_USUAL);
    const double atom = time->has_atom ? atom_over(time, time->points) : 0;
    if (marginal.spline.pieces == 0 && atom > 1 - TAIL_CUT) {
        struct result never = result_empty(FLAG_BOUNDARY, "that failure never comes");
        never.estimate = never.lower = never.upper = INFINITY;
        confidence_open_end(&forecast->inference->report.confidence, &time->failure.range, &never);
        return never;
    }
    const double error = error_with_atom(&marginal, 0, atom);
    return result_of(time, marginal, error + time->points.error);
}

static double log_density_under(const struct time_forecast *time, const struct posterior *posterior,
                                const double *point, double place)
{
    const struct forecast *forecast = time->forecast;
    if (forecast->is_alike) {
        const struct member member = forecast_under(forecast, posterior, point);
        return failure_log_density(&time->failure, &member, place);
    }
    struct arena *arena = forecast->inference->arena;
    const struct arena_mark mark = arena_mark(arena);
    const struct lives lives = forecast_lives_under(forecast, posterior, time->cohorts, point, TIMED);
    const double density = lives_time_law(&time->failure, &lives, place, arena).log_density;
    arena_release(arena, mark);
    return density;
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
        threshold_keep_before(narrowed.model, threshold,
                              law_axis(time->failure.law, range_value(&time->failure.range, place)),
                              &support[threshold]);
    }
    const double given = log_density_under(time, &narrowed, point, place);
    return given > -INFINITY ? given + posterior_log_density(&narrowed, point) : given;
}

/* Integrates the parameters out afresh at each time, so the law may be as sharp as it likes given them. */
static struct result by_integral(struct time_forecast *time, double widening)
{
    const struct posterior_integral *integral =
        part_integral(time->forecast->part, time->forecast->inference);
    const struct model *model = time->forecast->model;
    const size_t threshold = model_coefficient(model, time->forecast->row, model->law->threshold);
    time->threshold =
        threshold != NO_COEFFICIENT && model_is_threshold(model, threshold) ? threshold : NO_COEFFICIENT;
    struct joint_density joint = integral->joint;
    joint.log_density = joint_log_density;
    joint.context = time;
    joint.cost += 100 + 50 * time->cohorts.count;
    struct marginal marginal = marginal_of_time(time, joint, widening, EFFORT_USUAL);
    double atom = 0;
    if (time->has_atom) {
        const struct weighted_grid grid = nested_grid(&integral->joint, integral->joint.size,
                                                      (double[]){1.5, 1.5}, time->forecast->inference->arena);
        atom = atom_over(time, forecast_points(time->forecast, &grid));
    }
    double error = error_with_atom(&marginal, integral->log_mass, atom);
    if (error > ERROR_AIMED_AT && error < 0.01 && integral->error < ERROR_ALLOWED) {
        struct marginal careful = marginal_of_time(time, joint, widening, EFFORT_CAREFUL);
        const double its_error = error_with_atom(&careful, integral->log_mass, atom);
        marginal = its_error < error ? careful : marginal;
        error = smaller(error, its_error);
    }
    return result_of(time, marginal, larger(error, integral->error));
}

/* Whether different cohorts could each hold the failure back. The tail of the joint density then has a ridge
 * for each, and nested integrals would follow only one. */
static bool is_late(const struct time_forecast *time)
{
    double least = INFINITY;
    for (size_t i = 0; i < time->cohorts.count; i++)
        least = smaller(least, time->cohorts.of[i].count);
    return time->failure.rank > larger(least, time->failure.units / 3);
}

/* At which the time's law passes smoothly from one node to the next. */
static double fineness_for(double widening)
{
    return 1.5 * hypot(1, widening);
}

static struct result by_fine_grid(struct time_forecast *time, double widening)
{
    const struct joint_density joint = posterior_joint(&time->forecast->part->posterior);
    const double fineness[] = {fineness_for(widening), fineness_for(widening)};
    const struct weighted_grid grid =
        nested_grid(&joint, joint.size, fineness, time->forecast->inference->arena);
    return by_average(time, &grid);
}

static struct result by_quadrature(struct time_forecast *time, double widening)
{
    /* A shared grid serves where the parameters are known better than the time is. */
    const struct weighted_grid *grid = time->forecast->part->grid;
    struct result result = grid && grid->count > 0 && widening < 0.7 ? by_average(time, grid)
                           : is_late(time)                           ? by_fine_grid(time, widening)
                                                                     : by_integral(time, widening);
    if (time->failure.by_odds && flag_has_estimate(result.flag) && time->forecast->model->size > 0) {
        /* This test goes out along every ridge, and further than a grid does. */
        const struct observable observable = observable_of_time(time);
        moments_judge(tails_rough(&observable).status, &time->forecast->inference->report.loss, &result);
    }
    return result;
}

static double log_rise_by_centre(const void *context, const double *point)
{
    const struct time_forecast *time = context;
    return log_rise_at(time, point, time->centre);
}

/* How many times more the posterior spreads the time than chance does. */
static double spread_ratio(const struct time_forecast *time)
{
    return posterior_variation(time->forecast, log_rise_by_centre, time).spread / time->failure.spread;
}

/* The units have reached the failure's earliest time, or could not have failed before it. */
static void follow_cohorts(struct time_forecast *time)
{
    const struct forecast *forecast = time->forecast;
    const size_t count = forecast->cohorts.count;
    time->cohorts =
        (struct age_cohorts){arena_take(forecast->inference->arena, count, sizeof(struct age_cohort)), count};
    for (size_t i = 0; i < count; i++) {
        time->cohorts.of[i] = forecast->cohorts.of[i];
        time->cohorts.of[i].age = time->failure.range.low;
    }
    failure_among_cohorts(&time->failure, count);
    time->jumps = forecast_jumps(forecast, time->failure.range.low);
    time->typical = forecast_lives(forecast, time->cohorts, forecast->typical, TIMED);
}

/* False if the loads cannot be worked with. */
static bool time_begin(struct time_forecast *time, const struct forecast *forecast)
{
    const struct survivors *survivors = forecast->question->survivors;
    const struct predictand *predictand = forecast->question->predictand;
    const double from = larger(forecast_earliest(forecast), survivors ? survivors->stop : -INFINITY);
    const double units = survivors ? cohorts_units(forecast->cohorts) : predictand->units;
    *time = (struct time_forecast){
        forecast, .failure = failure_time_new(forecast->model->law, from, predictand->rank, units)};
    if (survivors && survivors->load &&
        !failure_add_load(&time->failure, survivors, forecast->inference->arena))
        return false;
    if (!forecast->is_alike)
        follow_cohorts(time);
    time->has_atom =
        forecast_may_be_defective(forecast) &&
        (forecast->model->law->parts > 0 ||
         failure_beyond_rise(&time->failure, log_rise_at(time, forecast->typical, FOR_EVER)) > TAIL_CUT);
    if (time->has_atom) /* a typical time is one of those that come */
        time->failure.log_rise =
            smaller(time->failure.log_rise,
                    log_rise_at(time, forecast->typical, FOR_EVER) - smaller(time->failure.spread, M_LN2));
    time->centre = place_at(time, forecast->typical, time->failure.log_rise);
    return true;
}

bool time_needs_chain(const struct forecast *forecast)
{
    const size_t size = forecast->model->size;
    const struct arena_mark mark = arena_mark(forecast->inference->arena);
    struct time_forecast time;
    double cost = 0;
    if (!forecast->is_alike && size > 0 && time_begin(&time, forecast)) {
        const double nodes = is_late(&time) ? 40 * fineness_for(spread_ratio(&time)) : 20;
        cost = (double)((stages_of(forecast, time.cohorts) + 10) * (time.jumps.count + 1)) *
               pow(nodes, (double)size);
        if (time.has_atom && time.failure.by_odds) /* it seldom settles, and takes long to show that */
            cost = INFINITY;
    }
    arena_release(forecast->inference->arena, mark);
    return cost > DEAR;
}

struct result predict_time(const struct forecast *forecast)
{
    struct time_forecast time;
    if (!time_begin(&time, forecast))
        return result_empty(FLAG_NO_CONVERGENCE,
                            "the system is too large, or its loads too unequal, to time that failure");
    if (!forecast->part)
        return by_average(&time, NULL);
    return forecast->part->draws.point ? by_chain(&time) : by_quadrature(&time, spread_ratio(&time));
}
