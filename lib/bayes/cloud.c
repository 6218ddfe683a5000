#include "bayes/cloud.h"

#include "infer/draws.h"
#include "num/logspace.h"

struct sums {
    double weight, transform, square;
};

static void add_value(const struct cloud *cloud, size_t i, const struct loss *loss, double typical,
                      double unit, struct sums *sums)
{
    const double weight = cloud->weight ? cloud->weight[i] : 1;
    if (weight == 0)
        return;
    sums->weight += weight;
    sums->transform += weight * loss_transform(loss, typical, cloud->value[i]);
    sums->square += weight * square((cloud->value[i] - typical) / unit);
}

static void set_estimate(const struct cloud *cloud, const struct loss *loss, double median, double spread,
                         struct result *result)
{
    const double typical = isfinite(median) ? median : 0, unit = spread > 0 && spread < INFINITY ? spread : 1;
    struct sums all = {0}, fringe[2] = {0};
    for (size_t i = 0; i < cloud->count; i++)
        add_value(cloud, i, loss, typical, unit, &all);
    for (int end = 0; end < 2; end++)
        for (size_t i = 0; i < cloud->count && fringe[end].weight < cloud->fringe * all.weight; i++)
            add_value(cloud, end ? cloud->count - 1 - i : i, loss, typical, unit, &fringe[end]);
    const double mean = all.transform / all.weight;
    const double at_stake = (fabs(fringe[0].transform) + fabs(fringe[1].transform)) / all.weight;
    result->estimate = loss->kind == LOSS_ABSOLUTE ? median : loss_estimate(loss, typical, mean);
    const double shift =
        fabs(loss_estimate(loss, typical, mean + at_stake) - loss_estimate(loss, typical, mean));
    const bool is_spread_firm = !(fringe[0].square + fringe[1].square > cloud->tolerance * all.square);
    /* Where the fringes rule the variance, the mean has no known error either. */
    const bool is_firm =
        loss->kind == LOSS_ABSOLUTE || (shift <= cloud->tolerance * larger(spread, result->se) &&
                                        (is_spread_firm || loss->kind != LOSS_SQUARED));
    loss_judge(loss, is_firm ? FOOTING_FIRM : FOOTING_LOOSE,
               isinf(result->se) ? FOOTING_INFINITE
               : is_spread_firm  ? FOOTING_FIRM
                                 : FOOTING_LOOSE,
               result);
}

struct result cloud_result(const struct cloud *cloud, const struct report *report, const struct scale *range,
                           double *spread, struct arena *arena)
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
    *spread =
        draws_quantile(value, cloud->weight, count, 0.75) - draws_quantile(value, cloud->weight, count, 0.25);
    set_estimate(cloud, &report->loss, draws_quantile(value, cloud->weight, count, 0.5), *spread, &result);
    return result;
}
