/* A mixture's likelihood may peak at either end of its weight's range, or inside, or all three. So the
 * whole range is scanned, and each hump that shows is then climbed. */
#include "fit/edges/search.h"

#include "num/logspace.h"

enum { MOST_NODES = 64, MOST_ROUNDS = 5 };

#define FARTHEST_ODDS 60.0 /* a logarithm; beyond it, one part of the mixture is lost in rounding */

/* The objective with the odds slot holding the log odds: its coordinate less that of the rate. */
struct mixture {
    const struct search *search;
    size_t odds, rate; /* the rate may be NO_SLOT */
    double fixed_rate;
    double *plain; /* scratch, for a point in the problem's own coordinates */
};

static double rate_at(const struct mixture *mixture, const double *point)
{
    return mixture->rate == NO_SLOT ? mixture->fixed_rate : point[mixture->rate];
}

static void to_plain(const struct mixture *mixture, const double *point, double *plain)
{
    memmove(plain, point, mixture->search->problem->size * sizeof *plain);
    if (fabs(point[mixture->odds]) < COORDINATE_EDGE)
        plain[mixture->odds] += rate_at(mixture, point);
}

static double evaluate(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct mixture *mixture = context;
    const struct objective *objective = mixture->search->objective;
    const size_t size = objective->size, odds = mixture->odds, rate = mixture->rate;
    to_plain(mixture, point, mixture->plain);
    const double value = objective->evaluate(objective->context, mixture->plain, gradient, hessian);
    if (rate == NO_SLOT)
        return value;
    gradient[rate] += gradient[odds];
    for (size_t i = 0; i < size; i++)
        hessian[rate * size + i] += hessian[odds * size + i];
    for (size_t i = 0; i < size; i++)
        hessian[i * size + rate] += hessian[i * size + odds];
    return value;
}

static void climb(const struct mixture *mixture, const bool *held, double tolerance, struct optimum *optimum)
{
    struct objective objective = *mixture->search->objective;
    objective.evaluate = evaluate;
    objective.context = mixture;
    objective.in_range = NULL;
    newton_climb(&objective, &(struct newton_options){held, tolerance, NULL}, optimum,
                 mixture->search->arena);
}

/* Near weight 1 the first part serves only the very earliest failures, so the scan goes on to odds well
 * above the number of units. */
static size_t lay_nodes(const struct problem *problem, double *log_odds)
{
    double units = 0;
    for (size_t g = 0; g < problem->groups; g++)
        units += problem->terms[g].units;
    size_t count = 0;
    log_odds[count++] = -COORDINATE_EDGE;
    log_odds[count++] = -6.9;
    for (; log_odds[count - 1] < 4 + log(units) && count < MOST_NODES - 1; count++)
        log_odds[count] = log_odds[count - 1] + (fabs(log_odds[count - 1] - 0.6) < 3 ? 0.6 : 1.2);
    log_odds[count++] = COORDINATE_EDGE;
    return count;
}

/* Whether a peak may lie next to node i: it is above its neighbours, or it rises towards one that falls. */
static bool is_hump(const struct optimum *node, size_t i, size_t odds)
{
    const double slope = node[i].gradient[odds];
    const struct optimum *ahead = &node[slope > 0 ? i + 1 : i - 1];
    return ahead->value < node[i].value + 1e-9 || (slope > 0 && ahead->gradient[odds] < 0);
}

/* The search's own start, which may be on a ridge that the scan does not follow. False if it is on an edge.
 */
static bool from_start(const struct mixture *mixture, double *point)
{
    memcpy(point, mixture->search->optimum->point, mixture->search->problem->size * sizeof *point);
    point[mixture->odds] -= rate_at(mixture, point);
    return fabs(point[mixture->odds]) < FARTHEST_ODDS;
}

static void scan(const struct mixture *mixture, bool *held)
{
    const struct search *search = mixture->search;
    const size_t size = search->problem->size, odds = mixture->odds;
    double log_odds[MOST_NODES];
    struct optimum *node = arena_take(search->arena, MOST_NODES, sizeof *node);
    const size_t count = lay_nodes(search->problem, log_odds);
    for (size_t i = 0; i < count; i++) {
        node[i] = optimum_new(size, search->arena);
        memcpy(node[i].point,
               i > 0 && node[i - 1].ascent == ASCENT_PEAK ? node[i - 1].point : search->optimum->point,
               size * sizeof(double));
        node[i].point[odds] = log_odds[i];
        climb(mixture, held, NEWTON_ROUGH, &node[i]);
    }
    struct optimum best = node[node[count - 1].value > node[0].value ? count - 1 : 0],
                   trial = optimum_new(size, search->arena);
    search->edge[odds] = true;
    held[odds] = false;
    for (size_t i = 0; i + 1 < count; i++) {
        if (i > 0 && is_hump(node, i, odds))
            optimum_copy(size, &trial, &node[i]);
        else if (i > 0 || !from_start(mixture, trial.point))
            continue;
        climb(mixture, held, NEWTON_ROUGH, &trial);
        if (trial.value > best.value + 1e-12 * (fabs(best.value) + search->problem->mass) &&
            fabs(trial.point[odds]) < FARTHEST_ODDS) {
            optimum_copy(size, &best, &trial);
            search->edge[odds] = false;
        }
    }
    held[odds] = true;
    to_plain(mixture, best.point, search->optimum->point);
    search->optimum->value = best.value;
}

bool search_odds(const struct search *search)
{
    const struct problem *problem = search->problem;
    size_t *slot = NULL;
    bool *held = NULL;
    const size_t count = search_slots(search, PARAMETER_ODDS, &slot, &held),
                 rate = law_parameter_of_kind(problem->law, PARAMETER_RATE);
    if (count == 0)
        return false;
    struct mixture mixture = {search, .fixed_rate = problem->specification->fixed.coordinate[rate],
                              .plain = arena_doubles(search->arena, problem->size)};
    double before = -INFINITY;
    for (size_t turn = 0, idle = 0; turn < MOST_ROUNDS * count && idle < count; turn++) {
        const struct arena_mark mark = arena_mark(search->arena);
        mixture.odds = slot[turn % count];
        const size_t group = problem->slot[mixture.odds].group;
        mixture.rate = problem_slot(problem, group == ALL_GROUPS ? 0 : group, rate);
        scan(&mixture, held);
        idle = search->optimum->value > before + 1e-7 ? 1 : idle + 1;
        before = search->optimum->value;
        arena_release(search->arena, mark);
    }
    for (size_t i = 0; i < count; i++)
        held[slot[i]] = search->edge[slot[i]];
    newton_climb(search->objective, &(struct newton_options){held, search->tolerance, NULL}, search->optimum,
                 search->arena);
    return true;
}
