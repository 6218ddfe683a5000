/* A mixture's likelihood may peak at either end of its weight's range, or inside, or all three. So the
 * whole range is scanned, and each peak that shows is then climbed. */
#include "fit/edges/search.h"

enum { MOST_NODES = 64, MOST_ROUNDS = 5 };

#define FARTHEST_ODDS 60.0 /* a logarithm; beyond it, one part of the mixture is lost in rounding */

/* In a scan's points, the odds' place holds the log odds: that coefficient less the rate's. */
struct odds_scan {
    const struct search *search;
    size_t odds, rate; /* the rate may be NO_COEFFICIENT */
    double fixed_rate;
    double *plain; /* scratch, for a point in the model's own coordinates */
};

static double rate_at(const struct odds_scan *scan, const double *point)
{
    return scan->rate == NO_COEFFICIENT ? scan->fixed_rate : point[scan->rate];
}

static void to_plain(const struct odds_scan *scan, const double *point, double *plain)
{
    memmove(plain, point, scan->search->model->size * sizeof *plain);
    if (fabs(point[scan->odds]) < COORDINATE_EDGE)
        plain[scan->odds] += rate_at(scan, point);
}

static double evaluate(const void *context, const double *point, double *gradient, double *hessian)
{
    const struct odds_scan *scan = context;
    const struct model *model = scan->search->model;
    const size_t size = model->size, odds = scan->odds, rate = scan->rate;
    to_plain(scan, point, scan->plain);
    const double value = model_loglik(model, scan->plain, gradient, hessian);
    if (rate == NO_COEFFICIENT)
        return value;
    gradient[rate] += gradient[odds];
    for (size_t i = 0; i < size; i++)
        hessian[rate * size + i] += hessian[odds * size + i];
    for (size_t i = 0; i < size; i++)
        hessian[i * size + rate] += hessian[i * size + odds];
    return value;
}

static void climb(const struct odds_scan *scan, const bool *held, struct optimum *optimum)
{
    struct objective objective = model_objective(scan->search->model);
    objective.evaluate = evaluate;
    objective.context = scan;
    objective.in_range = NULL;
    newton_climb(&objective, &(struct newton_options){held, NEWTON_ROUGH, NULL}, optimum,
                 scan->search->arena);
}

/* Near weight 1 the first part serves only the very earliest failures, so the scan goes on to odds well
 * above the number of units. */
static size_t lay_nodes(const struct model *model, double *log_odds)
{
    double units = 0;
    for (size_t g = 0; g < model->strata; g++)
        units += model->stratum[g].units;
    size_t count = 0;
    log_odds[count++] = -COORDINATE_EDGE;
    log_odds[count++] = -6.9;
    for (; log_odds[count - 1] < 4 + log(units) && count < MOST_NODES - 1; count++)
        log_odds[count] = log_odds[count - 1] + (fabs(log_odds[count - 1] - 0.6) < 3 ? 0.6 : 1.2);
    log_odds[count++] = COORDINATE_EDGE;
    return count;
}

/* Whether a peak may lie next to node i: it is above its neighbours, or it rises towards one that falls. */
static bool is_near_peak(const struct optimum *node, size_t i, size_t odds)
{
    const double slope = node[i].gradient[odds];
    const struct optimum *ahead = &node[slope > 0 ? i + 1 : i - 1];
    return ahead->value < node[i].value + 1e-9 || (slope > 0 && ahead->gradient[odds] < 0);
}

/* The search's own start, which may be on a ridge that the scan misses. False if it is on an edge. */
static bool from_start(const struct odds_scan *scan, double *point)
{
    memcpy(point, scan->search->optimum->point, scan->search->model->size * sizeof *point);
    point[scan->odds] -= rate_at(scan, point);
    return fabs(point[scan->odds]) < FARTHEST_ODDS;
}

static void scan_range(const struct odds_scan *scan, bool *held)
{
    const struct search *search = scan->search;
    const size_t size = search->model->size, odds = scan->odds;
    double log_odds[MOST_NODES];
    struct optimum *node = arena_take(search->arena, MOST_NODES, sizeof *node);
    const size_t count = lay_nodes(search->model, log_odds);
    for (size_t i = 0; i < count; i++) {
        node[i] = optimum_new(size, search->arena);
        memcpy(node[i].point,
               i > 0 && node[i - 1].ascent == ASCENT_PEAK ? node[i - 1].point : search->optimum->point,
               size * sizeof(double));
        node[i].point[odds] = log_odds[i];
        climb(scan, held, &node[i]);
    }
    struct optimum best = node[node[count - 1].value > node[0].value ? count - 1 : 0],
                   trial = optimum_new(size, search->arena);
    search->edge[odds] = true;
    held[odds] = false;
    for (size_t i = 0; i + 1 < count; i++) {
        if (i > 0 && is_near_peak(node, i, odds))
            optimum_copy(size, &trial, &node[i]);
        else if (i > 0 || !from_start(scan, trial.point))
            continue;
        climb(scan, held, &trial);
        if (trial.value > best.value + model_noise(search->model, best.value, 1e-12) &&
            fabs(trial.point[odds]) < FARTHEST_ODDS) {
            optimum_copy(size, &best, &trial);
            search->edge[odds] = false;
        }
    }
    held[odds] = true;
    to_plain(scan, best.point, search->optimum->point);
    search->optimum->value = best.value;
}

void search_odds(const struct search *search, const struct edge_set *set)
{
    const struct model *model = search->model;
    struct odds_scan scan = {search, .plain = arena_doubles(search->arena, model->size)};
    double before = -INFINITY;
    for (size_t turn = 0, idle = 0; turn < MOST_ROUNDS * set->count && idle < set->count; turn++) {
        const struct arena_mark mark = arena_mark(search->arena);
        scan.odds = set->of[turn % set->count];
        const size_t rate = model_parameter(model, scan.odds)->odds_over;
        scan.fixed_rate = model->design.offset[rate];
        scan.rate = model_coefficient(model, model_column(model, scan.odds)->first_row, rate);
        scan_range(&scan, set->held);
        idle = search->optimum->value > before + 1e-7 ? 1 : idle + 1;
        before = search->optimum->value;
        arena_release(search->arena, mark);
    }
    search_climb_off_edges(search, set);
}
