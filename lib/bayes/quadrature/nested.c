#include "bayes/quadrature/nested.h"

#include "bayes/quadrature/log_spline.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <stdlib.h>
#include <string.h>

/* Past so many nodes along a variable, a spline is cheaper; but a grid cannot use one. */
enum { MOST_EVEN_NODES = 130, MOST_GRID_NODES = 4000000 };

#define LEAST_PRECISION 6.0
#define GRID_REACH 26.0 /* its tails are cut near 10^-12 */

struct nested_integral nested_new(const struct joint_density *joint, size_t held, enum effort effort)
{
    struct nested_integral nested = {.joint = joint,
                                     .held = held,
                                     .precision =
                                         smaller(effort == EFFORT_USUAL ? 17 : 22, -log(joint->noise))};
    for (size_t i = 0; i < joint->size; i++) {
        nested.point[i] = joint->centre[i];
        if (i != held)
            nested.axis[nested.depth++] = i;
    }
    /* Ten times what a near-normal density needs, and more where densities are cheap. */
    nested.budget = (size_t)larger(400 * pow(20, (double)nested.depth), 5e8 / (double)(joint->cost + 50));
    return nested;
}

static void find_two_nearest(const struct guess_history *history, double x, size_t *nearest, size_t *next)
{
    double least = INFINITY, second = INFINITY;
    *nearest = *next = 0;
    for (size_t i = 0; i < history->count; i++) {
        const double distance = fabs(history->x[i] - x);
        if (distance < least) {
            second = least;
            *next = *nearest;
            least = distance;
            *nearest = i;
        } else if (distance < second && distance > least * (1 + 1e-9)) {
            second = distance;
            *next = i;
        }
    }
}

/* Leaves the guesses alone if the history is empty. */
static void guess_from(const struct guess_history *history, double x, size_t count, struct peak_guess *guess)
{
    size_t nearest = 0, next = 0;
    find_two_nearest(history, x, &nearest, &next);
    const double span = history->count > 1 ? history->x[next] - history->x[nearest] : 0;
    const double share = span != 0 ? clamp((x - history->x[nearest]) / span, -4, 4) : 0;
    for (size_t i = 0; i < count && history->count > 0; i++) {
        const struct peak_guess a = history->guess[nearest][i], b = history->guess[next][i];
        guess[i] = (struct peak_guess){a.centre + share * (b.centre - a.centre),
                                       a.step * exp(clamp(share * log(b.step / a.step), -2, 2))};
    }
}

static void remember(struct guess_history *history, double x, size_t count, const struct peak_guess *guess)
{
    /* A full history keeps its first half, which spans the range, and reuses the rest. */
    history->count = history->count < HISTORY_ROOM ? history->count : HISTORY_ROOM / 2;
    history->x[history->count] = x;
    memcpy(history->guess[history->count++], guess, count * sizeof *guess);
}

/* One variable, in the course of its integral. */
struct nested_level {
    struct nested_integral *nested;
    size_t number;
    double slack;
    const struct peak_guess *first; /* for the variables inside, until the history knows better */
    struct guess_history history;
};

static struct area integrate(struct nested_integral *nested, size_t number, struct peak_guess *guess,
                             double slack);

static struct area slice(struct nested_integral *nested, size_t number, const struct peak_guess *first,
                         struct guess_history *history, double x, double slack)
{
    if (nested->budget == 0)
        return (struct area){-INFINITY, 0};
    if (number == nested->depth) {
        nested->budget--;
        return (struct area){nested->joint->log_density(nested->joint->context, nested->point), 0};
    }
    struct peak_guess guess[MOST_NESTED];
    const size_t count = nested->depth - number;
    memcpy(guess, first, count * sizeof *guess);
    guess_from(history, x, count, guess);
    const struct area area = integrate(nested, number, guess, slack);
    if (area.log > -INFINITY)
        remember(history, x, count, guess);
    return area;
}

static struct area along_level(void *context, double x, double slack)
{
    struct nested_level *level = context;
    level->nested->point[level->nested->axis[level->number]] = x;
    return slice(level->nested, level->number + 1, level->first, &level->history, x, level->slack + slack);
}

/* The history is too large to clear for each integral. */
static struct log_integrand level_init(struct nested_level *level, struct nested_integral *nested,
                                       size_t number, const struct peak_guess *guess, double slack,
                                       size_t most_nodes)
{
    level->nested = nested;
    level->number = number;
    level->slack = slack;
    level->first = guess + 1;
    level->history.count = 0;
    const double precision = larger(LEAST_PRECISION, nested->precision - slack);
    return (struct log_integrand){along_level, level, precision, precision, most_nodes};
}

static struct area integrate(struct nested_integral *nested, size_t number, struct peak_guess *guess,
                             double slack)
{
    struct nested_level level;
    struct trapezoid_rule rule;
    const bool has_kinks = nested->joint->kinks >> nested->axis[number] & 1;
    const struct log_integrand integrand =
        level_init(&level, nested, number, guess, slack, has_kinks ? 0 : MOST_EVEN_NODES);
    struct area area = trapezoid_integrate(&integrand, guess, &rule);
    if (area.log > -INFINITY && (has_kinks || !rule.has_converged)) {
        const struct area fitted = spline_area(
            &(struct spline_request){along_level, &level, *guess, exp(-integrand.precision) / 4, NULL});
        area = has_kinks || fitted.error < area.error ? fitted : area;
    }
    if (number + 1 < nested->depth)
        guess_from(&level.history, guess->centre, nested->depth - number - 1, guess + 1);
    return area;
}

static void first_guesses(const struct nested_integral *nested, struct peak_guess *guess)
{
    for (size_t i = 0; i < nested->depth; i++)
        guess[i] = (struct peak_guess){nested->joint->centre[nested->axis[i]],
                                       STEP_PER_SPREAD * nested->joint->spread[nested->axis[i]]};
}

struct area nested_slice(struct nested_integral *nested, struct guess_history *history, double x,
                         double slack)
{
    struct peak_guess guess[MOST_NESTED];
    first_guesses(nested, guess);
    nested->point[nested->held] = x;
    return slice(nested, 0, guess, history, x, slack);
}

/* A grid in the making. Each node is its log weight and then its point. */
struct grid_builder {
    struct nested_integral nested;
    const double *fineness;
    double *node;
    size_t count, capacity;
    double offset; /* differs for each inner integral, so that the nodes do not fall into ranks */
    double log_mass, error;
};

static void add_node(struct grid_builder *builder, double log_weight)
{
    const struct joint_density *joint = builder->nested.joint;
    const size_t width = joint->size + 1;
    log_weight += joint->log_density(joint->context, builder->nested.point);
    if (log_weight == -INFINITY)
        return;
    builder->node =
        memory_grow(builder->node, &builder->capacity, (builder->count + 1) * width, sizeof(double));
    double *node = builder->node + builder->count++ * width;
    node[0] = log_weight;
    memcpy(node + 1, builder->nested.point, joint->size * sizeof *node);
}

static void add_level(struct grid_builder *builder, size_t number, struct peak_guess *guess,
                      double log_weight)
{
    struct nested_integral *nested = &builder->nested;
    if (number == nested->depth) {
        add_node(builder, log_weight);
        return;
    }
    struct nested_level level;
    struct trapezoid_rule rule;
    static const size_t most_on_line[] = {0, 6000, 1000, 150, 60}; /* by dimension */
    struct log_integrand integrand =
        level_init(&level, nested, number, guess, 0, most_on_line[nested->depth]);
    integrand.reach = GRID_REACH;
    const struct area area = trapezoid_integrate(&integrand, guess, &rule);
    if (number == 0) {
        builder->log_mass = area.log;
        builder->error = area.error;
    }
    if (!(area.log + log_weight > builder->log_mass - GRID_REACH - 6))
        return;
    const double pitch = smaller(rule.pitch, 1 / builder->fineness[number + 1 == nested->depth]);
    const double first = rule.first + pitch * (builder->offset - 0.5);
    builder->offset = fmod(builder->offset + 0.6180339887498949, 1);
    for (size_t k = 0; first + (double)k * pitch < rule.last && builder->count < MOST_GRID_NODES; k++) {
        struct peak_guess inner[MOST_NESTED];
        double weight = 0;
        const double x = nested->point[nested->axis[number]] =
            trapezoid_node(&rule, first + (double)k * pitch, &weight);
        memcpy(inner, guess + 1, (nested->depth - number - 1) * sizeof *inner);
        guess_from(&level.history, x, nested->depth - number - 1, inner);
        add_level(builder, number + 1, inner, log_weight + log(weight * pitch));
    }
}

struct weighted_grid nested_grid(const struct joint_density *joint, size_t innermost,
                                 const double fineness[2], struct arena *arena)
{
    struct grid_builder builder = {.nested = nested_new(joint, joint->size, EFFORT_USUAL),
                                   .fineness = fineness};
    for (size_t i = innermost; i < joint->size; i++)
        builder.nested.axis[i] = i + 1 < joint->size ? i + 1 : innermost;
    struct peak_guess guess[MOST_NESTED];
    first_guesses(&builder.nested, guess);
    add_level(&builder, 0, guess, 0);
    struct weighted_grid grid = {builder.count, arena_doubles(arena, builder.count * joint->size),
                                 arena_doubles(arena, builder.count), builder.error};
    for (size_t i = 0; i < grid.count; i++) {
        const double *node = builder.node + i * (joint->size + 1);
        grid.weight[i] = joint->size > 0 ? exp(node[0] - builder.log_mass) : 1;
        memcpy(grid.point + i * joint->size, node + 1, joint->size * sizeof *node);
    }
    const double total = vector_sum(grid.weight, grid.count);
    for (size_t i = 0; i < grid.count; i++)
        grid.weight[i] /= total;
    grid.error += builder.nested.budget == 0 ? 1 : fabs(total - 1);
    free(builder.node);
    return grid;
}
