#include "bayes/marginal.h"

#include "num/logspace.h"
#include "num/root.h"

/* A figure that the cut moves by more than this share rests on it. */
#define ESTIMATE_TOLERANCE 1e-5
#define SPREAD_TOLERANCE 1e-4
#define REMOTE_TOLERANCE 1e-3 /* even if the tail beyond it converges */

/* A quantity's distance from a typical value, under a loss or as a square. */
struct deviation {
    const struct gauge *gauge;
    const struct loss *loss;
    double typical, unit;
};

static double transformed(const void *context, double x)
{
    const struct deviation *deviation = context;
    return loss_transform(deviation->loss, deviation->typical, gauge_value(deviation->gauge, x));
}

static double squared(const void *context, double x)
{
    const struct deviation *deviation = context;
    return square((gauge_value(deviation->gauge, x) - deviation->typical) / deviation->unit);
}

static double emphasis(const void *context, double x)
{
    const struct deviation *deviation = context;
    const double usual =
        loss_transform(deviation->loss, deviation->typical, deviation->typical + deviation->unit);
    return larger(1 + squared(context, x), fabs(transformed(context, x)) / smaller(1, fabs(usual) + 1e-300) *
                                               (deviation->loss->kind != LOSS_SQUARED));
}

struct slicer {
    const struct marginal_plan *plan;
    struct track track;
};

static struct area slice_at(void *context, double x, double slack)
{
    struct slicer *slicer = context;
    slicer->plan->move(slicer->plan->mover, x);
    return nest_slice(slicer->plan->nest, &slicer->track, x, slack);
}

struct marginal marginal_trace(const struct marginal_plan *plan, struct arena *arena)
{
    const double typical = gauge_value(&plan->gauge, plan->centre);
    const double nearby = plan->gauge.scale.link == LINK_IDENTITY ? plan->spread : smaller(1, plan->spread);
    const struct deviation deviation = {&plan->gauge, plan->loss, typical,
                                        gauge_value(&plan->gauge, plan->centre + nearby) - typical};
    struct slicer slicer;
    slicer.plan = plan;
    slicer.track.count = 0;
    const struct tracing tracing = {slice_at,
                                    &slicer,
                                    {plan->centre, STEP_PER_SPREAD * plan->spread},
                                    larger(5e-9, 2 * exp(-plan->nest->precision)),
                                    emphasis,
                                    &deviation};
    struct marginal marginal = {curve_trace(&tracing, arena), plan->gauge, {0, 0}};
    marginal.curve.error += plan->nest->budget == 0;
    return marginal;
}

double marginal_error(const struct marginal *marginal, double log_mass)
{
    return marginal->curve.cells > 0
               ? smaller(1, marginal->curve.error + fabs(marginal->curve.log_mass - log_mass))
               : 1;
}

void judge_integration(double error, struct result *result)
{
    if (error <= ERROR_ALLOWED || !flag_has_estimate(result->flag))
        return;
    result->flag = FLAG_UNSTABLE;
    result->reason = "the integrals did not settle, as the posterior reaches further or turns more sharply "
                     "than they can follow; try firmer priors";
}

static double share_in_curve(const struct marginal *marginal)
{
    return 1 - marginal->atom[0] - marginal->atom[1];
}

static double end_value(const struct marginal *marginal, bool is_upper)
{
    const struct curve *curve = &marginal->curve;
    const bool stops_short = curve->has_edge[is_upper] && marginal->atom[is_upper] == 0;
    return gauge_value(&marginal->gauge, stops_short ? curve->cell[is_upper ? curve->cells : 0].x
                                         : is_upper  ? INFINITY
                                                     : -INFINITY);
}

double marginal_quantile(const struct marginal *marginal, double p)
{
    const double within = (p - marginal->atom[0]) / share_in_curve(marginal);
    return within > 0 && within < 1 ? gauge_value(&marginal->gauge, curve_quantile(&marginal->curve, within))
                                    : end_value(marginal, within > 0);
}

/* Intervals that hold the level, by the log odds of the mass below them to that above. */
struct sliding {
    const struct marginal *marginal;
    double level;
    double place[2];
};

static double own_log_density(const struct marginal *marginal, double x)
{
    const struct gauge *gauge = &marginal->gauge;
    return curve_log_density(&marginal->curve, x) - fence_log_slope(&gauge->fence, gauge->sign * x).value -
           scale_log_slope(&gauge->scale, gauge_coordinate(gauge, x)).value;
}

/* Negative while sliding up shortens the interval. */
static double imbalance(double log_odds, void *context)
{
    struct sliding *sliding = context;
    const struct curve *curve = &sliding->marginal->curve;
    const double below = (1 - sliding->level) * logistic(log_odds);
    sliding->place[0] = curve_quantile(curve, below);
    sliding->place[1] = curve_quantile(curve, below + sliding->level);
    return own_log_density(sliding->marginal, sliding->place[0]) -
           own_log_density(sliding->marginal, sliding->place[1]);
}

static void keep_if_shorter(double lower, double upper, struct result *result)
{
    if (isnan(result->lower) || upper - lower < result->upper - result->lower) {
        result->lower = lower;
        result->upper = upper;
    }
}

/* The shortest either reaches an end of the range or has one density at both its ends. */
static void shortest_ends(const struct marginal *marginal, double level, struct result *result)
{
    static const double log_odds[] = {-22, -9, -4, -1.5, 0.5, 3, 9, 22};
    const struct gauge *gauge = &marginal->gauge;
    keep_if_shorter(end_value(marginal, false), marginal_quantile(marginal, level), result);
    keep_if_shorter(marginal_quantile(marginal, 1 - level), end_value(marginal, true), result);
    struct sliding sliding = {.marginal = marginal, .level = level / share_in_curve(marginal)};
    double before = NAN;
    for (size_t i = 0; i < COUNT_OF(log_odds) && sliding.level < 1; i++) {
        const double here = imbalance(log_odds[i], &sliding);
        if (i > 0 && before < 0 && here >= 0) {
            const double root = root_between(imbalance, &sliding, log_odds[i - 1], log_odds[i], 1e-8);
            imbalance(isnan(root) ? log_odds[i] : root, &sliding);
        }
        if (before < 0 && (here >= 0 || i + 1 == COUNT_OF(log_odds)))
            keep_if_shorter(gauge_value(gauge, sliding.place[0]), gauge_value(gauge, sliding.place[1]),
                            result);
        before = here;
    }
}

static struct mean mean_of(const struct marginal *marginal, double (*function)(const void *context, double x),
                           const struct deviation *deviation)
{
    struct mean mean = curve_mean(&marginal->curve, function, deviation);
    mean.value *= share_in_curve(marginal);
    for (int end = 0; end < 2; end++)
        if (marginal->atom[end] > 0)
            mean.value += marginal->atom[end] * function(deviation, end ? INFINITY : -INFINITY);
    return mean;
}

static enum footing footing_of(const struct mean *mean, double shift, double allowed)
{
    return fabs(shift) <= allowed && allowed < INFINITY ? FOOTING_FIRM
           : mean->diverges || !isfinite(mean->value)   ? FOOTING_INFINITE
                                                        : FOOTING_LOOSE;
}

static void set_moments(const struct marginal *marginal, const struct loss *loss, struct result *result)
{
    static const struct loss squared_loss = {LOSS_SQUARED, 0};
    const double median = marginal_quantile(marginal, 0.5),
                 spread = marginal_quantile(marginal, 0.75) - marginal_quantile(marginal, 0.25);
    struct deviation deviation = {&marginal->gauge, &squared_loss, isfinite(median) ? median : 0,
                                  spread > 1e-100 * fabs(median) && spread > 1e-150 ? spread : 1};
    struct mean mean = mean_of(marginal, transformed, &deviation);
    const struct mean square_mean = mean_of(marginal, squared, &deviation);
    const double variance = square_mean.value - square(mean.value / deviation.unit);
    result->se = deviation.unit * sqrt(variance);
    if (loss->kind != LOSS_SQUARED) {
        deviation.loss = loss;
        mean = loss->kind == LOSS_ABSOLUTE ? (struct mean){0} : mean_of(marginal, transformed, &deviation);
    }
    result->estimate =
        loss->kind == LOSS_ABSOLUTE ? median : loss_estimate(loss, deviation.typical, mean.value);
    const double shift = loss_estimate(loss, deviation.typical, mean.value + mean.doubt) - result->estimate;
    const double size = fabs(result->estimate) + (marginal->gauge.scale.low < 0 ? spread : 0);
    const double remote = loss_estimate(loss, deviation.typical, mean.value - mean.remote) - result->estimate;
    loss_judge(loss,
               fabs(remote) <= REMOTE_TOLERANCE * size ? footing_of(&mean, shift, ESTIMATE_TOLERANCE * size)
                                                       : FOOTING_LOOSE,
               footing_of(&square_mean, square_mean.doubt / 2, SPREAD_TOLERANCE * variance), result);
}

struct result marginal_result(const struct marginal *marginal, const struct report *report,
                              const struct scale *range)
{
    if (marginal->curve.cells == 0)
        return result_empty(FLAG_NO_CONVERGENCE, "the posterior could not be integrated; try firmer priors");
    struct result result = result_empty(FLAG_OK, NULL);
    const struct confidence *confidence = &report->confidence;
    set_moments(marginal, &report->loss, &result);
    if (report->shortest && confidence->side == SIDE_TWO) {
        shortest_ends(marginal, confidence->level, &result);
    } else {
        result.lower = marginal_quantile(marginal, confidence->tail);
        result.upper = marginal_quantile(marginal, 1 - confidence->tail);
        confidence_open_end(confidence, range, &result);
    }
    if (smaller(confidence->tail, 1 - confidence->tail) < 1e4 * TAIL_CUT)
        result_doubt(&result, FLAG_UNSTABLE,
                     "at so extreme a level the interval rests on the tails that are cut off");
    return result;
}
