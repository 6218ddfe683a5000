/* Starts for a family whose likelihood may have several peaks on the way to its limits. A free climb can leap
 * over a narrow one, so the parameter that leads there is held at each node of a grid in turn. */
#include "fit/start/starts.h"

#include "num/matrix.h"
#include "num/vector.h"

enum { MOST_NODES = 19 };

/* The nodes are coordinates, and are closest where the peaks are narrowest. */
struct grid {
    int nodes, middle;
    double node[MOST_NODES];
};

static const struct grid shape_grid = {12, 8, {-5.5, -4.4, -3.6, -3, -2.4, -1.8, -1.2, -0.6, 0, 1, 2.2, 3.6}};
static const struct grid skew_grid = {
    19, 9, {-11, -7, -4.7, -3.7, -3, -2.4, -1.9, -1.4, -0.8, 0, 0.8, 1.4, 1.9, 2.4, 3, 3.7, 4.7, 7, 11}};

#define TOLERANCE 1e-3

static size_t grid_coefficient(const struct model *model)
{
    return model_coefficient(model, 0, model->law->limit[0].parameter);
}

static const struct grid *grid_of(const struct model *model)
{
    return model_range(model, grid_coefficient(model))->link == LINK_IDENTITY ? &skew_grid : &shape_grid;
}

bool grid_applies(const struct model *model)
{
    return model->law->peaks == SEVERAL_PEAKS && model->law->limits > 0 && model->strata == 1 &&
           grid_coefficient(model) != NO_COEFFICIENT;
}

/* Each node starts from the line through the two before it, or from the one before if that fails. */
static void climb_nodes(const struct model *model, struct optimum *at, int direction, const bool *held,
                        struct arena *arena)
{
    const struct grid *grid = grid_of(model);
    const double *node = grid->node;
    for (int i = grid->middle + direction; i >= 0 && i < grid->nodes; i += direction) {
        const int last = i - direction, before = last - direction;
        const bool has_line = at[last].ascent == ASCENT_PEAK && at[before].ascent == ASCENT_PEAK;
        for (int extends = has_line; extends >= 0 && at[i].ascent != ASCENT_PEAK; extends--) {
            const double onward = extends * (node[i] - node[last]) / (node[last] - node[before]);
            for (size_t s = 0; s < model->size; s++)
                at[i].point[s] =
                    at[last].point[s] + (extends ? onward * (at[last].point[s] - at[before].point[s]) : 0);
            at[i].point[grid_coefficient(model)] = node[i];
            model_climb(model, held, TOLERANCE, &at[i], arena);
        }
    }
}

/* The profile's slope at a node. The gradient is from before the climb's last step, so it is corrected. */
static double slope_at(const struct optimum *at, size_t size, size_t coefficient, struct arena *arena)
{
    double *others = arena_doubles(arena, size * (1 + 2 * size)), *curvature = others + size,
           *factor = curvature + size * size;
    bool *held = arena_zeroed(arena, size, sizeof *held);
    held[coefficient] = true;
    memcpy(others, at->gradient, size * sizeof *others);
    others[coefficient] = 0;
    matrix_hold(size, -1, at->hessian, held, curvature);
    if (!matrix_factor(size, curvature, 0, factor))
        return at->gradient[coefficient];
    matrix_solve(size, factor, others);
    return at->gradient[coefficient] + vector_dot(at->hessian + coefficient * size, others, size);
}

static bool is_near_peak(const struct model *model, const struct optimum *at, int i, struct arena *arena)
{
    if (at[i].value == -INFINITY)
        return false;
    const int ahead = slope_at(&at[i], model->size, grid_coefficient(model), arena) > 0 ? i + 1 : i - 1;
    return ahead < 0 || ahead == grid_of(model)->nodes || !(at[ahead].value > at[i].value);
}

const double **grid_starts(const struct starts *starts, struct arena *arena)
{
    const struct model *model = starts->model;
    const size_t size = model->size, coefficient = grid_coefficient(model);
    bool *held = arena_zeroed(arena, size, sizeof *held);
    held[coefficient] = true;
    const struct grid *grid = grid_of(model);
    struct optimum at[MOST_NODES];
    for (int i = 0; i < grid->nodes; i++)
        at[i] = optimum_new(size, arena);
    starts_point(starts, START_BETWEEN_LIMITS, at[grid->middle].point, arena);
    model_climb(model, held, TOLERANCE, &at[grid->middle], arena);
    climb_nodes(model, at, -1, held, arena);
    climb_nodes(model, at, 1, held, arena);
    const double **chosen = arena_zeroed(arena, MOST_NODES + 1, sizeof *chosen);
    for (int i = 0, count = 0; i < grid->nodes; i++)
        if (is_near_peak(model, at, i, arena))
            chosen[count++] = at[i].point;
    return chosen;
}
