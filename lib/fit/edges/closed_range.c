/* A closed end of a parameter's range may hold the maximum. Its coordinate is infinite, so Newton's method
 * can neither reach it nor leave it: a parameter that slides towards it is put there, and one that is there
 * is brought back if the likelihood rises that way. */
#include "fit/edges/search.h"

#include "num/logspace.h"
#include "num/root.h"

#define LONGEST_STEP 60.0

struct slope_search {
    const struct model *model;
    size_t coefficient;
    double slope;
    struct optimum at;
};

static double log_excess_slope(double coordinate, void *context)
{
    struct slope_search *search = context;
    search->at.point[search->coefficient] = coordinate;
    model_loglik(search->model, search->at.point, search->at.gradient, search->at.hessian);
    return larger(-1e3, log(fabs(search->at.gradient[search->coefficient]) / search->slope));
}

struct optimum search_off_boundary(const struct model *model, const double *point, size_t coefficient,
                                   double slope, struct arena *arena)
{
    struct slope_search search = {model, coefficient, slope, optimum_new(model->size, arena)};
    memcpy(search.at.point, point, model->size * sizeof *point);
    const double inwards = point[coefficient] < 0 ? 1 : -1;
    /* Near the end the slope is a power of the parameter, which shows how long a step cannot pass it by. */
    for (double from = -LARGEST_LOG, to = from; to < LARGEST_LOG;) {
        const double excess = log_excess_slope(inwards * to, &search);
        if (excess >= 0) {
            const double root = root_between(log_excess_slope, &search, inwards * from, inwards * to, 0.5);
            log_excess_slope(isnan(root) ? inwards * to : root, &search);
            return search.at;
        }
        from = to;
        to += smaller(LONGEST_STEP, 1 - excess / 2);
    }
    log_excess_slope(0, &search);
    return search.at;
}

static double noise(const struct search *search)
{
    return model_noise(search->model, search->optimum->value, 1e-10);
}

static bool leave_boundary(const struct search *search, size_t coefficient)
{
    double *point = search->optimum->point;
    const struct optimum off =
        search_off_boundary(search->model, point, coefficient, noise(search), search->arena);
    if (!(off.gradient[coefficient] * point[coefficient] < 0) && search->optimum->value > -INFINITY)
        return false;
    point[coefficient] = off.point[coefficient];
    return true;
}

static bool reach_boundary(const struct search *search, size_t coefficient)
{
    const struct model *model = search->model;
    const struct optimum trial = optimum_new(model->size, search->arena);
    memcpy(trial.point, search->optimum->point, model->size * sizeof(double));
    for (int direction = -1; direction <= 1; direction += 2) {
        trial.point[coefficient] = direction * COORDINATE_EDGE;
        if (model_is_closed(search->model, coefficient, direction) &&
            model_loglik(model, trial.point, trial.gradient, trial.hessian) >
                search->optimum->value - 100 * noise(search)) {
            search->optimum->point[coefficient] = trial.point[coefficient];
            return true;
        }
    }
    return false;
}

void search_closed_ends(const struct search *search, const struct edge_set *set)
{
    const size_t *const end = set->of + set->count;
    bool moved = true;
    for (int rounds_left = 4; moved; rounds_left--) {
        for (const size_t *c = set->of; c < end; c++)
            search->edge[*c] = fabs(search->optimum->point[*c]) == COORDINATE_EDGE;
        search_climb_off_edges(search, set);
        const bool is_sliding = search->optimum->ascent != ASCENT_PEAK && search->optimum->value > -INFINITY;
        moved = false;
        for (const size_t *c = set->of; c < end && rounds_left > 0; c++)
            if (search->edge[*c] ? leave_boundary(search, *c) : is_sliding && reach_boundary(search, *c))
                moved = true;
    }
}
