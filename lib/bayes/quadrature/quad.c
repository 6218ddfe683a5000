/* The method quad: each quantity's own marginal, by quadrature. */
#include "bayes/method.h"
#include "bayes/mode/combined_laws.h"
#include "bayes/quadrature/change_of_variable.h"
#include "bayes/quadrature/posterior_integral.h"
#include "bayes/tails/tail_check.h"
#include "bayes/weighted_summary.h"
#include "fit/edges/search.h"
#include "num/logspace.h"
#include "num/order_statistics.h"

/* A Fibonacci lattice, for pairing the quantiles of two groups. */
enum { PAIRS = 196418, PAIR_STRIDE = 121393 };

#define GRID_NODES 4e5

/* A quantity within one part. */
struct part_quantity {
    const struct posterior_integral *integral;
    struct target target;
};

/* Its law: a spline if one can be had, and else the nodes of a fine grid. */
struct quantity_law {
    bool is_spline;
    struct marginal marginal;
    struct weighted_values values;
    double error;
};

static double quantity_at(const void *context, const double *point, double *gradient)
{
    const struct part_quantity *of = context;
    const struct posterior *posterior = of->integral->posterior;
    double coordinate[MOST_NESTED];
    for (size_t c = 0; c < posterior->size; c++)
        coordinate[c] = posterior_coordinate(posterior, c, point[c]);
    const double value = target_jet(&of->target, posterior->model, coordinate, gradient, NULL);
    for (size_t c = 0; gradient && c < posterior->size; c++)
        if (support_is_bounded(&posterior->support[c]))
            gradient[c] *= exp(support_log_slope(&posterior->support[c], point[c]).value);
    return value;
}

static bool is_searched_for(const struct quantity *quantity, const struct law *law)
{
    return (quantity_has(quantity, USES_QUANTILE) && !law_has_closed_quantile(law)) ||
           (quantity_has(quantity, USES_MEAN) && !law_has_closed_mean(law));
}

/* What the quantity does at the mode and at the far ends of the posterior. */
struct far_values {
    double at_mode;
    double reach[2];          /* the least and the greatest that is finite */
    bool varies, is_infinite; /* anywhere */
};

static struct far_values far_values_of(const struct part_quantity *of)
{
    const struct posterior *posterior = of->integral->posterior;
    struct far_values far = {quantity_at(of, posterior->mode, NULL), .reach = {INFINITY, -INFINITY}};
    far.is_infinite = isinf(far.at_mode);
    far.varies = posterior->far_points < 4 * posterior->size; /* too few to tell */
    for (size_t i = 0; i < posterior->far_points; i++) {
        const double there = quantity_at(of, posterior->far_point[i].point, NULL);
        far.varies = far.varies || there != far.at_mode;
        far.is_infinite = far.is_infinite || isinf(there);
        if (isfinite(there)) {
            far.reach[0] = smaller(far.reach[0], there);
            far.reach[1] = larger(far.reach[1], there);
        }
    }
    return far;
}

/* A change of variable can lose a thin tail, as between the bounds of a prior. Its spline then seems to end
 * there, and an infinite mean would pass for a finite one. */
static void strike_passed_edges(struct log_spline *spline, const double reach[2])
{
    if (spline->pieces == 0 || !(spline->has_edge[0] || spline->has_edge[1]))
        return;
    const double width = spline_quantile(spline, 0.75) - spline_quantile(spline, 0.25);
    spline->has_edge[0] = spline->has_edge[0] && reach[0] > spline->knot[0] - width;
    spline->has_edge[1] = spline->has_edge[1] && reach[1] < spline->knot[spline->pieces] + width;
}

static void fill_grid(const struct derived *derived, struct quantity_law *found, struct arena *arena)
{
    const struct joint_density *joint = derived->joint;
    const double nodes = GRID_NODES / (1 + (double)joint->cost / 2000);
    const double fineness = larger(1, pow(nodes, 1 / larger(1, (double)joint->size)) / 24);
    const struct weighted_grid grid =
        nested_grid(joint, derived_steepest(derived), (double[]){fineness, fineness}, arena);
    found->values = (struct weighted_values){arena_doubles(arena, grid.count), grid.weight, grid.count,
                                             2 * TAIL_CUT, REMOTE_TOLERANCE};
    for (size_t i = 0; i < grid.count; i++)
        found->values.value[i] = range_value(
            &derived->range, derived->coordinate(derived->context, grid.point + i * joint->size, NULL));
    found->error = larger(found->error, grid.error / 30);
}

static struct quantity_law law_in_part(const struct part_quantity *of, const struct loss *loss,
                                       struct arena *arena)
{
    const struct posterior_integral *integral = of->integral;
    const struct posterior *posterior = integral->posterior;
    const size_t coefficient = target_coefficient(&of->target, posterior->model);
    struct quantity_law found = {.is_spline = true, .error = integral->error};
    if (coefficient != NO_COEFFICIENT) {
        found.marginal = of->target.quantity->sign < 0
                             ? integral_marginal(integral, coefficient, -1, EFFORT_CAREFUL, loss, arena)
                             : integral->marginal[coefficient];
        return found;
    }
    const struct far_values far = far_values_of(of);
    if (!far.varies) {
        const double value = range_value(&of->target.quantity->range, far.at_mode);
        return (struct quantity_law){
            .values = {arena_copy(arena, &value, 1), arena_copy(arena, &(double){1}, 1), 1, 0, 1}};
    }
    bool is_preferred[MOST_NESTED];
    for (size_t i = 0; i < posterior->size; i++)
        is_preferred[i] = model_parameter(posterior->model, i)->is_monotone;
    struct joint_density joint = integral->joint;
    joint.cost += is_searched_for(of->target.quantity, posterior->model->law) ? 2000 : 0;
    joint.cost += quantity_has(of->target.quantity, USES_INTEGRAL) ? 20000 : 0;
    const struct derived derived = {
        &joint,       integral->log_mass, quantity_at, of, of->target.quantity->range,
        is_preferred, far.is_infinite};
    found.is_spline =
        integral->error <= ERROR_ALLOWED && derived_marginal(&derived, loss, &found.marginal, arena);
    if (found.is_spline)
        strike_passed_edges(&found.marginal.spline, far.reach);
    else
        fill_grid(&derived, &found, arena);
    return found;
}

/* Two independent quantities, each in the variable of its own spline. */
struct quantity_pair {
    const struct quantity *contrast;
    struct quantity_law of[2];
};

static double pair_log_density(const void *context, const double *point)
{
    const struct quantity_pair *pair = context;
    return spline_log_density(&pair->of[0].marginal.spline, point[0]) +
           spline_log_density(&pair->of[1].marginal.spline, point[1]);
}

static double pair_contrast(const void *context, const double *point, double *gradient)
{
    const struct quantity_pair *pair = context;
    const struct quantity_map *map[] = {&pair->of[0].marginal.map, &pair->of[1].marginal.map};
    struct jet jet;
    contrast_jet(pair->contrast, map_coordinate(map[0], point[0]), map_coordinate(map[1], point[1]), &jet);
    for (size_t i = 0; gradient && i < 2; i++)
        gradient[i] =
            jet_first(&jet, i) * exp(support_log_slope(&map[i]->support, map[i]->sign * point[i]).value);
    return jet_value(&jet);
}

static bool convolve(const struct quantity_pair *pair, const struct loss *loss, struct marginal *marginal,
                     struct arena *arena)
{
    double centre[2], spread[2];
    bool is_preferred[2];
    for (size_t i = 0; i < 2; i++) {
        const struct marginal *own = &pair->of[i].marginal;
        if (!pair->of[i].is_spline || own->spline.pieces == 0 || own->atom[0] + own->atom[1] > 0)
            return false;
        centre[i] = spline_quantile(&own->spline, 0.5);
        spread[i] = (spline_quantile(&own->spline, 0.84) - spline_quantile(&own->spline, 0.16)) / 2;
        is_preferred[i] =
            !support_is_bounded(&own->map.support) && own->map.range.link != LINK_SURVIVAL &&
            (own->map.range.link == LINK_IDENTITY || pair->contrast->contrast == CONTRAST_RATIO);
    }
    const struct joint_density joint = {2, pair_log_density, pair, centre, spread, 1e-9, 0, 0};
    return derived_marginal(
        &(struct derived){&joint, 0, pair_contrast, pair, pair->contrast->range, is_preferred, false}, loss,
        marginal, arena);
}

static double *even_quantiles(const struct quantity_law *found, struct arena *arena)
{
    const struct weighted_values *values = &found->values;
    double *quantile = arena_doubles(arena, PAIRS), below = 0;
    if (!found->is_spline)
        order_sort(values->value, values->weight, values->count, arena);
    for (size_t i = 0, node = 0; i < PAIRS; i++) {
        const double p = ((double)i + 0.5) / PAIRS;
        for (; node + 1 < values->count && below + values->weight[node] < p; node++)
            below += values->weight[node];
        quantile[i] = values->count > 0                   ? values->value[node]
                      : found->marginal.spline.pieces > 0 ? marginal_quantile(&found->marginal, p)
                                                          : NAN;
    }
    return quantile;
}

static struct quantity_law law_of_contrast(const struct posterior_integral *const *integral,
                                           const struct target *target, const struct loss *loss,
                                           struct arena *arena)
{
    const struct quantity *contrast = target->quantity;
    const struct quantity own = quantity_compared(contrast);
    const struct quantity_pair pair = {
        contrast,
        {law_in_part(&(struct part_quantity){integral[0], target_side(target, &own, 0, true)}, loss, arena),
         law_in_part(&(struct part_quantity){integral[1], target_side(target, &own, 1, true)}, loss, arena)}};
    struct quantity_law found = {.error = larger(pair.of[0].error, pair.of[1].error)};
    found.is_spline = convolve(&pair, loss, &found.marginal, arena);
    if (found.is_spline)
        return found;
    double *first = even_quantiles(&pair.of[0], arena);
    const double *second = even_quantiles(&pair.of[1], arena);
    for (uint64_t i = 0; i < PAIRS; i++) {
        const double other = second[i * PAIR_STRIDE % PAIRS];
        first[i] = contrast->contrast == CONTRAST_RATIO ? first[i] / other : first[i] - other;
    }
    found.values = (struct weighted_values){first, NULL, PAIRS, 2e-5, 5e-3};
    return found;
}

/* Its memory is the caller's to release, so the parts' integrals must have been made. */
static struct quantity_law law_of_target(const struct observable *observable)
{
    const struct inference *inference = observable->inference;
    const struct target *target = observable->target;
    const struct posterior_integral *integral[] = {observable->part[0]->integral,
                                                   observable->part[1]->integral};
    return observable->parts == 2
               ? law_of_contrast(integral, target, &inference->report.loss, inference->arena)
               : law_in_part(&(struct part_quantity){integral[0], *target}, &inference->report.loss,
                             inference->arena);
}

/* Returns the larger error. */
static double integrate_parts(const struct observable *observable)
{
    const double first = part_integral(observable->part[0], observable->inference)->error;
    return larger(first, part_integral(observable->part[1], observable->inference)->error);
}

bool quad_follows(const struct model *model)
{
    bool follows = !model_has_pair(model);
    for (size_t c = 0; model->law->parts > 0 && c < model->size; c++)
        follows = follows && !threshold_is_loose(model, c);
    return follows || model->size < 2;
}

struct tail_check quad_tails(const struct observable *observable, bool with_variance)
{
    const struct inference *inference = observable->inference;
    struct tail_check tails = tails_rough(observable);
    const size_t size = inference->analysis->model->size;
    /* Where quad is too dear to be the default, only a flag is worth its cost. */
    const bool is_needed = !tails.is_estimate_sure ||
                           (with_variance && !tails.is_variance_sure && size <= MOST_FOR_DEFAULT_QUAD);
    if (!is_needed || size > MOST_NESTED || !quad_follows(inference->analysis->model) ||
        integrate_parts(observable) > ERROR_ALLOWED)
        return tails;
    const struct arena_mark mark = arena_mark(inference->arena);
    const struct quantity_law found = law_of_target(observable);
    struct result unused;
    if (found.is_spline && found.marginal.spline.pieces > 0)
        tails.status = marginal_moments(&found.marginal, &inference->report.loss, &unused);
    arena_release(inference->arena, mark);
    return tails;
}

static void judge_grid(const struct observable *observable, struct moment_status extremes,
                       struct result *result)
{
    moments_judge(tails_rough(observable).status, &observable->inference->report.loss, result);
    moments_judge_reach(extremes, FLAG_UNSTABLE,
                        "the estimate rests on a tail that the grid does not cover; try --loss absolute",
                        result);
    if (!result->reason && result->se > 0)
        result->reason =
            "its density could not be traced, so the figures come from a grid and hold about 3 digits";
}

static struct result estimate(const struct observable *observable)
{
    const struct inference *inference = observable->inference;
    struct result result;
    if (!observable_exists(observable, &result))
        return result;
    integrate_parts(observable);
    const struct arena_mark mark = arena_mark(inference->arena);
    const struct quantity_law found = law_of_target(observable);
    struct moment_status extremes = {0};
    result = found.is_spline ? marginal_result(&found.marginal, &inference->report, observable->range)
                             : weighted_result(&found.values, &inference->report, observable->range,
                                               &extremes, inference->arena);
    arena_release(inference->arena, mark);
    if (!found.is_spline && flag_has_estimate(result.flag))
        judge_grid(observable, extremes, &result);
    judge_integration(found.error, &result);
    return result;
}

static bool suits(const struct inference *inference, struct error *error)
{
    const size_t size = inference->analysis->model->size;
    if (!quad_follows(inference->analysis->model))
        return bad_usage(error, "method quad follows one peak within fixed bounds, so it takes no mix, min "
                                "or threshold that differs among units; use mcmc or is");
    return size <= MOST_NESTED ||
           bad_usage(error,
                     "method quad takes up to %d free parameters, and here there are %zu; use mcmc or is",
                     MOST_NESTED, size);
}

const struct bayes_method bayes_quad = {"quad", suits, NULL, estimate};
