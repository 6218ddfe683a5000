/* A marginal's credible interval, and with its moments the whole result. */
#include "bayes/quadrature/marginal.h"

#include "num/logspace.h"
#include "num/root.h"

/* Intervals that hold the level, by the log odds of the mass below them to that above. */
struct sliding {
    const struct marginal *marginal;
    double level;
    double place[2];
};

static double own_log_density(const struct marginal *marginal, double x)
{
    const struct quantity_map *map = &marginal->map;
    return spline_log_density(&marginal->spline, x) - support_log_slope(&map->support, map->sign * x).value -
           range_log_slope(&map->range, map_coordinate(map, x)).value;
}

/* Negative while sliding up shortens the interval. */
static double imbalance(double log_odds, void *context)
{
    struct sliding *sliding = context;
    const struct log_spline *spline = &sliding->marginal->spline;
    const double below = (1 - sliding->level) * logistic(log_odds);
    sliding->place[0] = spline_quantile(spline, below);
    sliding->place[1] = spline_quantile(spline, below + sliding->level);
    return own_log_density(sliding->marginal, sliding->place[0]) -
           own_log_density(sliding->marginal, sliding->place[1]);
}

static void keep_if_shorter(double lower, double upper, struct result *result)
{
    if (isnan(result->lower) || is_shorter_than(lower, upper, result)) {
        result->lower = lower;
        result->upper = upper;
    }
}

/* The shortest either reaches an end of the range or has one density at both its ends. */
static void shortest_ends(const struct marginal *marginal, double level, struct result *result)
{
    static const double log_odds[] = {-22, -9, -4, -1.5, 0.5, 3, 9, 22};
    const struct quantity_map *map = &marginal->map;
    keep_if_shorter(marginal_end(marginal, false), marginal_quantile(marginal, level), result);
    keep_if_shorter(marginal_quantile(marginal, 1 - level), marginal_end(marginal, true), result);
    struct sliding sliding = {.marginal = marginal, .level = level / marginal_share_in_spline(marginal)};
    double before = NAN;
    for (size_t i = 0; i < COUNT_OF(log_odds) && sliding.level < 1; i++) {
        const double here = imbalance(log_odds[i], &sliding);
        if (i > 0 && before < 0 && here >= 0) {
            const double root = root_between(imbalance, &sliding, log_odds[i - 1], log_odds[i], 1e-8);
            imbalance(isnan(root) ? log_odds[i] : root, &sliding);
        }
        if (before < 0 && (here >= 0 || i + 1 == COUNT_OF(log_odds)))
            keep_if_shorter(map_value(map, sliding.place[0]), map_value(map, sliding.place[1]), result);
        before = here;
    }
}

struct result marginal_result(const struct marginal *marginal, const struct report *report,
                              const struct range *range)
{
    if (marginal->spline.pieces == 0)
        return result_empty(FLAG_NO_CONVERGENCE, "the posterior could not be integrated; try firmer priors");
    struct result result = result_empty(FLAG_OK, NULL);
    const struct confidence *confidence = &report->confidence;
    const struct moment_status status = marginal_moments(marginal, &report->loss, &result);
    if (report->shortest && confidence->side == SIDE_TWO) {
        shortest_ends(marginal, confidence->level, &result);
    } else {
        result.lower = marginal_quantile(marginal, confidence->tail);
        result.upper = marginal_quantile(marginal, 1 - confidence->tail);
        confidence_open_end(confidence, range, &result);
    }
    moments_judge(status, &report->loss, &result);
    if (smaller(confidence->tail, 1 - confidence->tail) < 1e4 * TAIL_CUT)
        result_doubt(&result, FLAG_UNSTABLE,
                     "at so extreme a level the interval rests on the tails that are cut off");
    return result;
}
