#include "bayes/weighted_summary.h"

#include "bayes/sampling/draw_summary.h"
#include "num/logspace.h"

#define HANDFUL_TOLERANCE 0.3

struct weighted_values weighted_draws(double *value, double *weight, size_t count, double effective)
{
    return (struct weighted_values){value, weight, count, 2 / larger(2000, effective), HANDFUL_TOLERANCE};
}

struct weighted_sums {
    double weight, transform, square;
};

/* What the sums are taken about, and in. */
struct sum_origin {
    const struct loss *loss;
    double typical, unit;      /* for the square */
    double argument, log_unit; /* for the loss */
};

static double argument_of(const struct loss *loss, double value)
{
    return loss_argument(loss, &(struct range)RANGE_REAL, value);
}

static double weight_of(const struct weighted_values *values, size_t i)
{
    return values->weight ? values->weight[i] : 1;
}

static struct sum_origin origin_of(const struct weighted_values *values, const struct loss *loss,
                                   double median, double spread)
{
    const double argument = argument_of(loss, median);
    struct sum_origin origin = {loss, isfinite(median) ? median : 0,
                                spread > 0 && spread < INFINITY ? spread : 1, isinf(argument) ? 0 : argument,
                                0};
    for (size_t i = 0; i < values->count && loss_is_exponential(loss); i++) {
        const double exponent = -loss->constant * (argument_of(loss, values->value[i]) - origin.argument);
        if (weight_of(values, i) > 0 && exponent > LARGEST_TERM && exponent < INFINITY)
            origin.log_unit = larger(origin.log_unit, exponent);
    }
    return origin;
}

static void add_value(const struct weighted_values *values, size_t i, const struct sum_origin *origin,
                      struct weighted_sums *sums)
{
    const double weight = weight_of(values, i), value = values->value[i];
    if (weight == 0)
        return;
    sums->weight += weight;
    sums->transform +=
        weight *
        (loss_is_exponential(origin->loss)
             ? loss_term(origin->loss, argument_of(origin->loss, value) - origin->argument, -origin->log_unit)
             : value - origin->argument);
    sums->square += weight * square((value - origin->typical) / origin->unit);
}

static struct moment_status set_estimate(const struct weighted_values *values, const struct loss *loss,
                                         struct result *result)
{
    const double median = draws_quantile(values->value, values->weight, values->count, 0.5);
    const double spread = draws_quantile(values->value, values->weight, values->count, 0.75) -
                          draws_quantile(values->value, values->weight, values->count, 0.25);
    const struct sum_origin origin = origin_of(values, loss, median, spread);
    struct weighted_sums all = {0}, extreme[2] = {0};
    for (size_t i = 0; i < values->count; i++)
        add_value(values, i, &origin, &all);
    for (int end = 0; end < 2; end++)
        for (size_t i = 0; i < values->count && extreme[end].weight < values->extreme * all.weight; i++)
            add_value(values, end ? values->count - 1 - i : i, &origin, &extreme[end]);
    const double mean = all.transform / all.weight;
    const double at_stake = (fabs(extreme[0].transform) + fabs(extreme[1].transform)) / all.weight;
    result->estimate =
        loss->kind == LOSS_ABSOLUTE ? median : loss_estimate(loss, origin.argument, mean, origin.log_unit);
    const double shift =
        loss_estimate(loss, origin.argument, mean - at_stake, origin.log_unit) - result->estimate;
    const bool is_stable =
        loss->kind == LOSS_ABSOLUTE || values->count == 1 ||
        (fabs(shift) <= values->tolerance * larger(spread, fabs(result->estimate - median)) &&
         !(loss_is_exponential(loss) && at_stake > HANDFUL_TOLERANCE * (mean + exp(-origin.log_unit))));
    const bool is_spread_stable = !(extreme[0].square + extreme[1].square > values->tolerance * all.square);
    return (struct moment_status){is_stable ? MOMENT_STABLE : MOMENT_UNSTABLE,
                                  is_spread_stable ? MOMENT_STABLE : MOMENT_UNSTABLE};
}

struct result weighted_result(const struct weighted_values *values, const struct report *report,
                              const struct range *range, struct moment_status *extremes, struct arena *arena)
{
    double *value = values->value;
    const size_t count = values->count;
    bool is_defined = count > 0;
    for (size_t i = 0; i < count; i++) {
        value[i] = values->weight && values->weight[i] == 0 && isnan(value[i]) ? 0 : value[i];
        is_defined = is_defined && !isnan(value[i]);
    }
    if (!is_defined)
        return result_empty(FLAG_NO_CONVERGENCE,
                            "a quantity is undefined over part of the posterior; try firmer priors");
    struct result result = result_empty(FLAG_OK, NULL);
    draws_summarise(value, values->weight, count, &report->confidence, report->shortest, range, &result,
                    arena);
    if (count == 1) /* a constant */
        result.se = 0;
    *extremes = set_estimate(values, &report->loss, &result);
    return result;
}
