#include "bayes/weighted_values.h"

#include "bayes/sampling/draw_summary.h"
#include "num/logspace.h"

#define HANDFUL_TOLERANCE 0.3

struct cloud cloud_of_draws(double *value, double *weight, size_t count, double effective)
{
    return (struct cloud){value, weight, count, 2 / larger(2000, effective), HANDFUL_TOLERANCE};
}

struct sums {
    double weight, transform, square;
};

/* What the sums are taken about, and in. */
struct origin {
    const struct loss *loss;
    double typical, unit;      /* for the square */
    double argument, log_unit; /* for the loss */
};

static double argument_of(const struct loss *loss, double value)
{
    return loss_argument(loss, &(struct range)RANGE_REAL, value);
}

static double weight_of(const struct cloud *cloud, size_t i)
{
    return cloud->weight ? cloud->weight[i] : 1;
}

static struct origin origin_of(const struct cloud *cloud, const struct loss *loss, double median,
                               double spread)
{
    const double argument = argument_of(loss, median);
    struct origin origin = {loss, isfinite(median) ? median : 0, spread > 0 && spread < INFINITY ? spread : 1,
                            isinf(argument) ? 0 : argument, 0};
    for (size_t i = 0; i < cloud->count && loss_is_exponential(loss); i++) {
        const double exponent = -loss->constant * (argument_of(loss, cloud->value[i]) - origin.argument);
        if (weight_of(cloud, i) > 0 && exponent > LARGEST_TERM && exponent < INFINITY)
            origin.log_unit = larger(origin.log_unit, exponent);
    }
    return origin;
}

static void add_value(const struct cloud *cloud, size_t i, const struct origin *origin, struct sums *sums)
{
    const double weight = weight_of(cloud, i), value = cloud->value[i];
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

static struct footings set_estimate(const struct cloud *cloud, const struct loss *loss, struct result *result)
{
    const double median = draws_quantile(cloud->value, cloud->weight, cloud->count, 0.5);
    const double spread = draws_quantile(cloud->value, cloud->weight, cloud->count, 0.75) -
                          draws_quantile(cloud->value, cloud->weight, cloud->count, 0.25);
    const struct origin origin = origin_of(cloud, loss, median, spread);
    struct sums all = {0}, fringe[2] = {0};
    for (size_t i = 0; i < cloud->count; i++)
        add_value(cloud, i, &origin, &all);
    for (int end = 0; end < 2; end++)
        for (size_t i = 0; i < cloud->count && fringe[end].weight < cloud->fringe * all.weight; i++)
            add_value(cloud, end ? cloud->count - 1 - i : i, &origin, &fringe[end]);
    const double mean = all.transform / all.weight;
    const double at_stake = (fabs(fringe[0].transform) + fabs(fringe[1].transform)) / all.weight;
    result->estimate =
        loss->kind == LOSS_ABSOLUTE ? median : loss_estimate(loss, origin.argument, mean, origin.log_unit);
    const double shift =
        loss_estimate(loss, origin.argument, mean - at_stake, origin.log_unit) - result->estimate;
    const bool is_firm =
        loss->kind == LOSS_ABSOLUTE || cloud->count == 1 ||
        (fabs(shift) <= cloud->tolerance * larger(spread, fabs(result->estimate - median)) &&
         !(loss_is_exponential(loss) && at_stake > HANDFUL_TOLERANCE * (mean + exp(-origin.log_unit))));
    const bool is_spread_firm = !(fringe[0].square + fringe[1].square > cloud->tolerance * all.square);
    return (struct footings){is_firm ? FOOTING_FIRM : FOOTING_LOOSE,
                             is_spread_firm ? FOOTING_FIRM : FOOTING_LOOSE};
}

struct result cloud_result(const struct cloud *cloud, const struct report *report, const struct range *range,
                           struct footings *fringes, struct arena *arena)
{
    double *value = cloud->value;
    const size_t count = cloud->count;
    bool is_defined = count > 0;
    for (size_t i = 0; i < count; i++) {
        value[i] = cloud->weight && cloud->weight[i] == 0 && isnan(value[i]) ? 0 : value[i];
        is_defined = is_defined && !isnan(value[i]);
    }
    if (!is_defined)
        return result_empty(FLAG_NO_CONVERGENCE,
                            "a quantity is undefined over part of the posterior; try firmer priors");
    struct result result = result_empty(FLAG_OK, NULL);
    draws_summarise(value, cloud->weight, count, &report->confidence, report->shortest, range, &result,
                    arena);
    if (count == 1) /* a constant */
        result.se = 0;
    *fringes = set_estimate(cloud, &report->loss, &result);
    return result;
}
