/* The method chi2: the handbooks' bounds, for a model whose one free parameter only multiplies the hazard.
 * With no failure they are the Weibayes bound (Nelson 1985).
 *
 * The units' cumulative hazards add up to the number of failures expected. Twice that sum is chi-square with
 * 2d degrees of freedom at the d-th failure, and where the clock ends the test the next is still to come. */
#include "interval/method.h"
#include "num/logspace.h"
#include "num/special.h"
#include "plan/plan.h"

/* The slope of ln H in the one free coordinate, if it is the same at every time and value; else NaN. */
static double hazard_power(const struct model *model)
{
    static const double cumhaz[] = {0.01, 0.5, 4};
    double power = NAN;
    for (size_t i = 0; model->size == 1 && i < 2 * COUNT_OF(cumhaz); i++) {
        const struct member member = model_at(model, &(double){(double)(i % 2)}, 0);
        struct jet level;
        member_jet(&member, LOG_CUMHAZ, member_place(&member, cumhaz[i / 2]), WITH_DERIVATIVES, &level);
        double slope = 0;
        for (size_t j = 0; j < model->law->parameters; j++)
            slope += design_column_feeds(model_column(model, 0), j) ? jet_first(&level, j) : 0;
        power = i == 0 ? slope : power;
        if (!(fabs(slope - power) < 1e-9 * fabs(power)))
            return NAN;
    }
    return power;
}

struct exposure {
    double power;        /* from hazard_power() */
    double at, expected; /* a coordinate, and the failures expected there */
    double failures, latest_failure, latest_time;
};

static struct exposure exposure_of(const struct model *model, double power)
{
    struct exposure exposure = {power, .latest_failure = -INFINITY, .latest_time = -INFINITY};
    const struct stratum *const end = model->stratum + model->strata;
    for (const struct stratum *stratum = model->stratum; stratum < end; stratum++) {
        exposure.failures += stratum->failures;
        exposure.latest_time = larger(exposure.latest_time, stratum->latest_survival);
        for (size_t i = 0; i < stratum->fail.count; i++)
            exposure.latest_failure = larger(exposure.latest_failure, stratum->fail.t[i]);
    }
    struct member member = model_at(model, &exposure.at, 0);
    /* Where the oldest unit's cumulative hazard is 1, no term overflows. */
    exposure.at = -member_value(&member, LOG_CUMHAZ, exposure.latest_time) / power;
    member = model_at(model, &exposure.at, 0);
    struct jet sum;
    jet_constant(&sum, 0, 0);
    for (const struct stratum *stratum = model->stratum; stratum < end; stratum++) {
        member_sum(&member, LOG_SURVIVAL, &stratum->fail, &sum);
        member_sum(&member, LOG_SURVIVAL, &stratum->right, &sum);
        member_sum(&member, LOG_SURVIVAL, &stratum->entry, &sum);
    }
    exposure.expected = -jet_value(&sum);
    return exposure;
}

static bool stopped_at_failure(const struct analysis *analysis, const struct exposure *exposure)
{
    const struct frame *frame = &analysis->sample->frame;
    const struct plan *plan = frame->plan;
    if (!plan || plan_is(plan, PLAN_NO_END) || (analysis->parts > 1 && plan_is_joint(frame)))
        return false;
    const double end = exposure->latest_time;
    return plan_is(plan, PLAN_BY_RANKS) || (frame->systems <= 1 && exposure->latest_failure == end &&
                                            end != plan->t && end != plan->t1 && end != plan->t2);
}

/* The quantity's coordinate where so many failures are expected. */
static double at_expected(const struct model *model, const struct target *target,
                          const struct exposure *exposure, double expected)
{
    const double point = exposure->at + log(expected / exposure->expected) / exposure->power;
    return target_at(target, model, &point);
}

static bool suits(const struct analysis *analysis, const struct target *target, double power,
                  struct error *error)
{
    if (target->quantity->contrast != CONTRAST_NONE || !quantity_has(target->quantity, MONOTONE))
        return bad_usage(error, "method chi2 has no bounds for %.*s; use -m %sprofile",
                         SPAN_SHOWN(target->quantity->text),
                         analysis->specification->cause ? "" : "exact or ");
    if (sample_has_horizon(analysis->sample))
        return bad_usage(error, "method chi2 needs every unit on test, and under a horizon only the failures "
                                "are known; use -m profile");
    if (isnan(power) && analysis->specification->cause)
        return bad_usage(error,
                         "method chi2 needs one free parameter, and masked failures and the unit's rows rest "
                         "on every cause's; ask for parameters alone, leave out --cause, or use -m profile");
    if (isnan(power))
        return bad_usage(
            error, "method chi2 needs one free parameter, which only multiplies the hazard; use -d exp, "
                   "or -d weibull with --fix shape=VALUE, or -m profile");
    return !(sample_has_status(analysis->sample, STATUS_LEFT) ||
             sample_has_status(analysis->sample, STATUS_INTERVAL)) ||
           bad_usage(error, "method chi2 needs the time of every failure, and some are only known to an "
                            "interval; use -m profile");
}

/* With no failure, it gives the estimate too. */
static bool bound(const struct interval_work *work, const void *prepared, const struct target *target,
                  struct result *result, struct error *error)
{
    (void)prepared;
    const struct analysis *analysis = work->analysis;
    const struct confidence *confidence = &work->confidence;
    const struct model *model = &analysis->model[target->part];
    const struct range *range = &target->quantity->range;
    const double power = hazard_power(model);
    if (!suits(analysis, target, power, error))
        return false;
    const struct exposure exposure = exposure_of(model, power);
    const double d = exposure.failures;
    if (!(exposure.expected > 0) || (d > 0 && !flag_has_estimate(result->flag)))
        return true;
    const double most = gamma_quantile(1 - confidence->tail, d + !stopped_at_failure(analysis, &exposure));
    const double pessimistic = at_expected(model, target, &exposure, most),
                 rise = at_expected(model, target, &exposure, most / 2) - pessimistic;
    const double optimistic = d > 0
                                  ? at_expected(model, target, &exposure, gamma_quantile(confidence->tail, d))
                              : fabs(rise) > 0 ? rise * INFINITY
                                               : pessimistic;
    if (d == 0) {
        *result = result_empty(FLAG_BOUNDARY, NULL);
        result->estimate = range_value(range, optimistic);
    }
    if (!result->reason && !analysis->sample->frame.plan && exposure.latest_failure == exposure.latest_time)
        result->reason = "the test is taken as ended by the clock; if it stopped at its last failure, name "
                         "the plan with -s";
    result->lower = range_value(range, rise < 0 ? optimistic : pessimistic);
    result->upper = range_value(range, rise < 0 ? pessimistic : optimistic);
    confidence_open_end(confidence, range, result);
    return true;
}

static const void *prepare(struct interval_work *work, struct error *error)
{
    return refuse_regression(work->analysis->specification, "chi2", "boot-lr or profile", error) ? work
                                                                                                 : NULL;
}

const struct interval_method interval_chi2 = {"chi2", prepare, .from_fit = bound};
