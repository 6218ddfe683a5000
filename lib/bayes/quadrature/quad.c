/* The method quad: each quantity's own marginal, by quadrature. */

#include "bayes/method.h"
#include "bayes/quadrature/change_of_variable.h"
#include "bayes/quadrature/posterior_integral.h"
#include "bayes/tails/tail_check.h"
#include "bayes/weighted_values.h"
#include "num/logspace.h"
#include "num/order_statistics.h"

/* A Fibonacci lattice, for pairing the quantiles of two groups. */
enum { PAIRS = 196418, PAIR_STRIDE = 121393 };

#define LATTICE_NODES 4e5

/* A quantity within one part. */
struct subject {
    const struct integral *integral;
    struct target target;
};

/* Its law: a curve if one can be had, and else the nodes of a fine lattice. */
struct finding {
    bool is_curve;
    struct marginal marginal;
    struct cloud cloud;
    double error;
};

static double subject_at(const void *context, const double *point, double *gradient)
{
    const struct subject *subject = context;
    const struct posterior *posterior = subject->integral->posterior;
    double coordinate[MOST_NESTED];
    for (size_t coefficient = 0; coefficient < posterior->size; coefficient++)
        coordinate[coefficient] = posterior_coordinate(posterior, coefficient, point[coefficient]);
    const double value = target_jet(&subject->target, posterior->model, coordinate, gradient, NULL);
    for (size_t coefficient = 0; gradient && coefficient < posterior->size; coefficient++)
        if (fence_exists(&posterior->fence[coefficient]))
            gradient[coefficient] *=
                exp(fence_log_slope(&posterior->fence[coefficient], point[coefficient]).value);
    return value;
}

static bool is_searched_for(const struct quantity *quantity, const struct law *law)
{
    return (quantity_has(quantity, USES_QUANTILE) && !law_has_closed_quantile(law)) ||
           (quantity_has(quantity, USES_MEAN) && !law_has_closed_mean(law));
}

/* What the quantity does at the mode and at the far ends of the posterior. */
struct glimpse {
    double at_mode;
    double reach[2];          /* the least and the greatest that is finite */
    bool varies, is_infinite; /* anywhere */
};

static struct glimpse glimpse_of(const struct subject *subject)
{
    const struct posterior *posterior = subject->integral->posterior;
    struct glimpse glimpse = {subject_at(subject, posterior->mode, NULL), .reach = {INFINITY, -INFINITY}};
    glimpse.is_infinite = isinf(glimpse.at_mode);
    glimpse.varies = posterior->outposts < 4 * posterior->size; /* too few to tell */
    for (size_t i = 0; i < posterior->outposts; i++) {
        const double there = subject_at(subject, posterior->outpost[i].point, NULL);
        glimpse.varies = glimpse.varies || there != glimpse.at_mode;
        glimpse.is_infinite = glimpse.is_infinite || isinf(there);
        if (isfinite(there)) {
            glimpse.reach[0] = smaller(glimpse.reach[0], there);
            glimpse.reach[1] = larger(glimpse.reach[1], there);
        }
    }
    return glimpse;
}

/* A sweep can lose a thin tail, as between the bounds of a prior. Its curve then seems to end there, and an
 * infinite mean would pass for a finite one. */
static void strike_passed_edges(struct curve *curve, const double reach[2])
{
    if (curve->cells == 0 || !(curve->has_edge[0] || curve->has_edge[1]))
        return;
    const double width = curve_quantile(curve, 0.75) - curve_quantile(curve, 0.25);
    curve->has_edge[0] = curve->has_edge[0] && reach[0] > curve->cell[0].x - width;
    curve->has_edge[1] = curve->has_edge[1] && reach[1] < curve->cell[curve->cells].x + width;
}

static void fill_lattice(const struct derived *derived, struct finding *found, struct arena *arena)
{
    const struct space *space = derived->space;
    const double nodes = LATTICE_NODES / (1 + (double)space->cost / 2000);
    const double fineness = larger(1, pow(nodes, 1 / larger(1, (double)space->size)) / 24);
    const struct lattice lattice =
        nest_lattice(space, derived_steepest(derived), (double[]){fineness, fineness}, arena);
    found->cloud = (struct cloud){arena_doubles(arena, lattice.count), lattice.weight, lattice.count,
                                  2 * TAIL_CUT, REMOTE_TOLERANCE};
    for (size_t i = 0; i < lattice.count; i++)
        found->cloud.value[i] = range_value(
            &derived->range, derived->coordinate(derived->context, lattice.point + i * space->size, NULL));
    found->error = larger(found->error, lattice.error / 30);
}

static struct finding find_law(const struct subject *subject, const struct loss *loss, struct arena *arena)
{
    const struct integral *integral = subject->integral;
    const struct posterior *posterior = integral->posterior;
    const size_t coefficient = target_coefficient(&subject->target, posterior->model);
    struct finding found = {.is_curve = true, .error = integral->error};
    if (coefficient != NO_COEFFICIENT) {
        found.marginal = subject->target.quantity->sign < 0
                             ? integral_marginal(integral, coefficient, -1, EFFORT_CAREFUL, loss, arena)
                             : integral->marginal[coefficient];
        return found;
    }
    const struct glimpse glimpse = glimpse_of(subject);
    if (!glimpse.varies) {
        const double value = range_value(&subject->target.quantity->range, glimpse.at_mode);
        return (struct finding){
            .cloud = {arena_copy(arena, &value, 1), arena_copy(arena, &(double){1}, 1), 1, 0, 1}};
    }
    bool is_good[MOST_NESTED];
    for (size_t i = 0; i < posterior->size; i++)
        is_good[i] = model_parameter(posterior->model, i)->is_monotone;
    struct space space = integral->space;
    space.cost += is_searched_for(subject->target.quantity, posterior->model->law) ? 2000 : 0;
    const struct derived derived = {
        &space,  integral->log_mass, subject_at, subject, subject->target.quantity->range,
        is_good, glimpse.is_infinite};
    found.is_curve =
        integral->error <= ERROR_ALLOWED && derived_marginal(&derived, loss, &found.marginal, arena);
    if (found.is_curve)
        strike_passed_edges(&found.marginal.curve, glimpse.reach);
    else
        fill_lattice(&derived, &found, arena);
    return found;
}

/* Two independent quantities, each on the line of its own curve. */
struct pair {
    const struct quantity *contrast;
    struct finding of[2];
};

static double pair_log_density(const void *context, const double *point)
{
    const struct pair *pair = context;
    return curve_log_density(&pair->of[0].marginal.curve, point[0]) +
           curve_log_density(&pair->of[1].marginal.curve, point[1]);
}

static double pair_contrast(const void *context, const double *point, double *gradient)
{
    const struct pair *pair = context;
    const struct gauge *gauge[] = {&pair->of[0].marginal.gauge, &pair->of[1].marginal.gauge};
    struct jet jet;
    contrast_jet(pair->contrast, gauge_coordinate(gauge[0], point[0]), gauge_coordinate(gauge[1], point[1]),
                 &jet);
    for (size_t i = 0; gradient && i < 2; i++)
        gradient[i] =
            jet_first(&jet, i) * exp(fence_log_slope(&gauge[i]->fence, gauge[i]->sign * point[i]).value);
    return jet_value(&jet);
}

static bool convolve(const struct pair *pair, const struct loss *loss, struct marginal *marginal,
                     struct arena *arena)
{
    double centre[2], spread[2];
    bool is_good[2];
    for (size_t i = 0; i < 2; i++) {
        const struct marginal *own = &pair->of[i].marginal;
        if (!pair->of[i].is_curve || own->curve.cells == 0 || own->atom[0] + own->atom[1] > 0)
            return false;
        centre[i] = curve_quantile(&own->curve, 0.5);
        spread[i] = (curve_quantile(&own->curve, 0.84) - curve_quantile(&own->curve, 0.16)) / 2;
        is_good[i] = !fence_exists(&own->gauge.fence) && own->gauge.range.link != LINK_SURVIVAL &&
                     (own->gauge.range.link == LINK_IDENTITY || pair->contrast->contrast == CONTRAST_RATIO);
    }
    const struct space space = {2, pair_log_density, pair, centre, spread, 1e-9, 0, 0};
    return derived_marginal(
        &(struct derived){&space, 0, pair_contrast, pair, pair->contrast->range, is_good, false}, loss,
        marginal, arena);
}

static double *even_quantiles(const struct finding *found, struct arena *arena)
{
    const struct cloud *cloud = &found->cloud;
    double *quantile = arena_doubles(arena, PAIRS), below = 0;
    if (!found->is_curve)
        order_sort(cloud->value, cloud->weight, cloud->count, arena);
    for (size_t i = 0, node = 0; i < PAIRS; i++) {
        const double p = ((double)i + 0.5) / PAIRS;
        for (; node + 1 < cloud->count && below + cloud->weight[node] < p; node++)
            below += cloud->weight[node];
        quantile[i] = cloud->count > 0                  ? cloud->value[node]
                      : found->marginal.curve.cells > 0 ? marginal_quantile(&found->marginal, p)
                                                        : NAN;
    }
    return quantile;
}

static struct finding find_contrast(const struct integral *const *integral, const struct quantity *contrast,
                                    const struct loss *loss, struct arena *arena)
{
    const struct quantity own = quantity_compared(contrast);
    const struct pair pair = {contrast,
                              {find_law(&(struct subject){integral[0], {.quantity = &own}}, loss, arena),
                               find_law(&(struct subject){integral[1], {.quantity = &own}}, loss, arena)}};
    struct finding found = {.error = larger(pair.of[0].error, pair.of[1].error)};
    found.is_curve = convolve(&pair, loss, &found.marginal, arena);
    if (found.is_curve)
        return found;
    double *first = even_quantiles(&pair.of[0], arena);
    const double *second = even_quantiles(&pair.of[1], arena);
    for (uint64_t i = 0; i < PAIRS; i++) {
        const double other = second[i * PAIR_STRIDE % PAIRS];
        first[i] = contrast->contrast == CONTRAST_RATIO ? first[i] / other : first[i] - other;
    }
    found.cloud = (struct cloud){first, NULL, PAIRS, 2e-5, 5e-3};
    return found;
}

/* Its memory is the caller's to release, so the parts' integrals must have been made. */
static struct finding find_target(const struct observable *observable)
{
    const struct inquiry *inquiry = observable->inquiry;
    const struct target *target = observable->target;
    const struct integral *integral[] = {observable->part[0]->integral, observable->part[1]->integral};
    return observable->parts == 2
               ? find_contrast(integral, target->quantity, &inquiry->report.loss, inquiry->arena)
               : find_law(&(struct subject){integral[0], *target}, &inquiry->report.loss, inquiry->arena);
}

/* Returns the larger error. */
static double integrate_parts(const struct observable *observable)
{
    const double first = part_integral(observable->part[0], observable->inquiry)->error;
    return larger(first, part_integral(observable->part[1], observable->inquiry)->error);
}

struct tails quad_tails(const struct observable *observable, bool with_variance)
{
    const struct inquiry *inquiry = observable->inquiry;
    struct tails tails = tails_rough(observable);
    const size_t size = inquiry->analysis->model->size;
    /* Where quad is too dear to be the default, only a flag is worth its cost. */
    const bool is_needed = !tails.is_estimate_sure ||
                           (with_variance && !tails.is_variance_sure && size <= MOST_FOR_DEFAULT_QUAD);
    if (!is_needed || size > MOST_NESTED || integrate_parts(observable) > ERROR_ALLOWED)
        return tails;
    const struct arena_mark mark = arena_mark(inquiry->arena);
    const struct finding found = find_target(observable);
    struct result unused;
    if (found.is_curve && found.marginal.curve.cells > 0)
        tails.footings = marginal_moments(&found.marginal, &inquiry->report.loss, &unused);
    arena_release(inquiry->arena, mark);
    return tails;
}

static void judge_grid(const struct observable *observable, struct footings fringes, struct result *result)
{
    footings_judge(tails_rough(observable).footings, &observable->inquiry->report.loss, result);
    footings_judge_reach(fringes, FLAG_UNSTABLE,
                         "the estimate rests on a tail that the grid does not cover; try --loss absolute",
                         result);
    if (!result->reason && result->se > 0)
        result->reason =
            "its density could not be traced, so the figures come from a grid and hold about 3 digits";
}

static struct result estimate(const struct observable *observable)
{
    const struct inquiry *inquiry = observable->inquiry;
    struct result result;
    if (!observable_exists(observable, &result))
        return result;
    integrate_parts(observable);
    const struct arena_mark mark = arena_mark(inquiry->arena);
    const struct finding found = find_target(observable);
    struct footings fringes = {0};
    result = found.is_curve
                 ? marginal_result(&found.marginal, &inquiry->report, observable->range)
                 : cloud_result(&found.cloud, &inquiry->report, observable->range, &fringes, inquiry->arena);
    arena_release(inquiry->arena, mark);
    if (!found.is_curve && flag_has_estimate(result.flag))
        judge_grid(observable, fringes, &result);
    judge_integration(found.error, &result);
    return result;
}

static bool suits(const struct inquiry *inquiry, struct error *error)
{
    const size_t size = inquiry->analysis->model->size;
    return size <= MOST_NESTED ||
           bad_usage(error,
                     "method quad takes up to %d free parameters, and here there are %zu; use mcmc or is",
                     MOST_NESTED, size);
}

const struct bayes_method bayes_quad = {"quad", suits, NULL, estimate};
