#include "bayes/quadrature/nested.h"

#include "bayes/quadrature/log_spline.h"
#include "num/logspace.h"
#include "num/vector.h"

#include <stdlib.h>
#include <string.h>

/* Past so many nodes on a line, a curve is cheaper; but a lattice cannot use one. */
enum { MOST_EVEN_NODES = 130, MOST_LATTICE_NODES = 4000000 };

#define LEAST_PRECISION 6.0
#define LATTICE_REACH 26.0 /* its tails are cut near 10^-12 */

struct nest nest_of(const struct space *space, size_t held, enum effort effort)
{
    struct nest nest = {.space = space,
                        .held = held,
                        .precision = smaller(effort == EFFORT_USUAL ? 17 : 22, -log(space->noise))};
    for (size_t i = 0; i < space->size; i++) {
        nest.point[i] = space->centre[i];
        if (i != held)
            nest.axis[nest.depth++] = i;
    }
    /* Ten times what a near-normal density needs, and more where densities are cheap. */
    nest.budget = (size_t)larger(400 * pow(20, (double)nest.depth), 5e8 / (double)(space->cost + 50));
    return nest;
}

static void find_two_nearest(const struct track *track, double x, size_t *nearest, size_t *next)
{
    double least = INFINITY, second = INFINITY;
    *nearest = *next = 0;
    for (size_t i = 0; i < track->count; i++) {
        const double distance = fabs(track->x[i] - x);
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

/* Leaves the guesses alone if the track is empty. */
static void foretell(const struct track *track, double x, size_t count, struct guess *guess)
{
    size_t nearest = 0, next = 0;
    find_two_nearest(track, x, &nearest, &next);
    const double span = track->count > 1 ? track->x[next] - track->x[nearest] : 0;
    const double share = span != 0 ? clamp((x - track->x[nearest]) / span, -4, 4) : 0;
    for (size_t i = 0; i < count && track->count > 0; i++) {
        const struct guess a = track->guess[nearest][i], b = track->guess[next][i];
        guess[i] = (struct guess){a.centre + share * (b.centre - a.centre),
                                  a.step * exp(clamp(share * log(b.step / a.step), -2, 2))};
    }
}

static void remember(struct track *track, double x, size_t count, const struct guess *guess)
{
    /* A full track keeps its first half, which spans the line, and reuses the rest. */
    track->count = track->count < TRACK_ROOM ? track->count : TRACK_ROOM / 2;
    track->x[track->count] = x;
    memcpy(track->guess[track->count++], guess, count * sizeof *guess);
}

/* One variable of a nest, in the course of its integral. */
struct level {
    struct nest *nest;
    size_t number;
    double slack;
    const struct guess *first; /* for the variables inside, until the track knows better */
    struct track track;
};

static struct area integrate(struct nest *nest, size_t number, struct guess *guess, double slack);

static struct area slice(struct nest *nest, size_t number, const struct guess *first, struct track *track,
                         double x, double slack)
{
    if (nest->budget == 0)
        return (struct area){-INFINITY, 0};
    if (number == nest->depth) {
        nest->budget--;
        return (struct area){nest->space->log_density(nest->space->context, nest->point), 0};
    }
    struct guess guess[MOST_NESTED];
    const size_t count = nest->depth - number;
    memcpy(guess, first, count * sizeof *guess);
    foretell(track, x, count, guess);
    const struct area area = integrate(nest, number, guess, slack);
    if (area.log > -INFINITY)
        remember(track, x, count, guess);
    return area;
}

static struct area along_level(void *context, double x, double slack)
{
    struct level *level = context;
    level->nest->point[level->nest->axis[level->number]] = x;
    return slice(level->nest, level->number + 1, level->first, &level->track, x, level->slack + slack);
}

/* The track is too large to clear for each line. */
static struct line level_init(struct level *level, struct nest *nest, size_t number,
                              const struct guess *guess, double slack, size_t most_nodes)
{
    level->nest = nest;
    level->number = number;
    level->slack = slack;
    level->first = guess + 1;
    level->track.count = 0;
    const double precision = larger(LEAST_PRECISION, nest->precision - slack);
    return (struct line){along_level, level, precision, precision, most_nodes};
}

static struct area integrate(struct nest *nest, size_t number, struct guess *guess, double slack)
{
    struct level level;
    struct rule rule;
    const bool has_kinks = nest->space->kinks >> nest->axis[number] & 1;
    const struct line line = level_init(&level, nest, number, guess, slack, has_kinks ? 0 : MOST_EVEN_NODES);
    struct area area = line_integrate(&line, guess, &rule);
    if (area.log > -INFINITY && (has_kinks || !rule.has_converged)) {
        const struct area traced =
            curve_area(&(struct tracing){along_level, &level, *guess, exp(-line.precision) / 4, NULL});
        area = has_kinks || traced.error < area.error ? traced : area;
    }
    if (number + 1 < nest->depth)
        foretell(&level.track, guess->centre, nest->depth - number - 1, guess + 1);
    return area;
}

static void first_guesses(const struct nest *nest, struct guess *guess)
{
    for (size_t i = 0; i < nest->depth; i++)
        guess[i] = (struct guess){nest->space->centre[nest->axis[i]],
                                  STEP_PER_SPREAD * nest->space->spread[nest->axis[i]]};
}

struct area nest_slice(struct nest *nest, struct track *track, double x, double slack)
{
    struct guess guess[MOST_NESTED];
    first_guesses(nest, guess);
    nest->point[nest->held] = x;
    return slice(nest, 0, guess, track, x, slack);
}

/* A lattice in the making. Each node is its log weight and then its point. */
struct harvest {
    struct nest nest;
    const double *fineness;
    double *node;
    size_t count, capacity;
    double offset; /* differs from line to line, so that the nodes do not fall into ranks */
    double log_mass, error;
};

static void harvest_node(struct harvest *harvest, double log_weight)
{
    const struct space *space = harvest->nest.space;
    const size_t width = space->size + 1;
    log_weight += space->log_density(space->context, harvest->nest.point);
    if (log_weight == -INFINITY)
        return;
    harvest->node =
        memory_grow(harvest->node, &harvest->capacity, (harvest->count + 1) * width, sizeof(double));
    double *node = harvest->node + harvest->count++ * width;
    node[0] = log_weight;
    memcpy(node + 1, harvest->nest.point, space->size * sizeof *node);
}

static void harvest_level(struct harvest *harvest, size_t number, struct guess *guess, double log_weight)
{
    struct nest *nest = &harvest->nest;
    if (number == nest->depth) {
        harvest_node(harvest, log_weight);
        return;
    }
    struct level level;
    struct rule rule;
    static const size_t most_on_line[] = {0, 6000, 1000, 150, 60}; /* by dimension */
    struct line line = level_init(&level, nest, number, guess, 0, most_on_line[nest->depth]);
    line.reach = LATTICE_REACH;
    const struct area area = line_integrate(&line, guess, &rule);
    if (number == 0) {
        harvest->log_mass = area.log;
        harvest->error = area.error;
    }
    if (!(area.log + log_weight > harvest->log_mass - LATTICE_REACH - 6))
        return;
    const double pitch = smaller(rule.pitch, 1 / harvest->fineness[number + 1 == nest->depth]);
    const double first = rule.first + pitch * (harvest->offset - 0.5);
    harvest->offset = fmod(harvest->offset + 0.6180339887498949, 1);
    for (size_t k = 0; first + (double)k * pitch < rule.last && harvest->count < MOST_LATTICE_NODES; k++) {
        struct guess inner[MOST_NESTED];
        double weight = 0;
        const double x = nest->point[nest->axis[number]] =
            rule_place(&rule, first + (double)k * pitch, &weight);
        memcpy(inner, guess + 1, (nest->depth - number - 1) * sizeof *inner);
        foretell(&level.track, x, nest->depth - number - 1, inner);
        harvest_level(harvest, number + 1, inner, log_weight + log(weight * pitch));
    }
}

struct lattice nest_lattice(const struct space *space, size_t innermost, const double fineness[2],
                            struct arena *arena)
{
    struct harvest harvest = {.nest = nest_of(space, space->size, EFFORT_USUAL), .fineness = fineness};
    for (size_t i = innermost; i < space->size; i++)
        harvest.nest.axis[i] = i + 1 < space->size ? i + 1 : innermost;
    struct guess guess[MOST_NESTED];
    first_guesses(&harvest.nest, guess);
    harvest_level(&harvest, 0, guess, 0);
    struct lattice lattice = {harvest.count, arena_doubles(arena, harvest.count * space->size),
                              arena_doubles(arena, harvest.count), harvest.error};
    for (size_t i = 0; i < lattice.count; i++) {
        const double *node = harvest.node + i * (space->size + 1);
        lattice.weight[i] = space->size > 0 ? exp(node[0] - harvest.log_mass) : 1;
        memcpy(lattice.point + i * space->size, node + 1, space->size * sizeof *node);
    }
    const double total = vector_sum(lattice.weight, lattice.count);
    for (size_t i = 0; i < lattice.count; i++)
        lattice.weight[i] /= total;
    lattice.error += harvest.nest.budget == 0 ? 1 : fabs(total - 1);
    free(harvest.node);
    return lattice;
}
