#include "num/cone.h"

#include "num/logspace.h"
#include "num/vector.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* The vectors that have weight so far. */
struct active_set {
    const struct cone *cone;
    const double *goal;
    double *weight, *miss;
    size_t count, *of;
    double *trial, *matrix, *scratch;
};

/* Least squares over the active vectors alone. */
static void solve(const struct active_set *active)
{
    const size_t dimension = active->cone->dimension;
    for (size_t j = 0; j < active->count; j++)
        for (size_t i = 0; i < dimension; i++)
            active->matrix[i * active->count + j] = active->cone->vector[active->of[j] * dimension + i];
    gsl_matrix_view matrix = gsl_matrix_view_array(active->matrix, dimension, active->count);
    gsl_vector_view reflections = gsl_vector_view_array(active->scratch, active->count),
                    trial = gsl_vector_view_array(active->trial, active->count),
                    miss = gsl_vector_view_array(active->miss, dimension);
    const gsl_vector_const_view goal = gsl_vector_const_view_array(active->goal, dimension);
    gsl_linalg_QR_decomp(&matrix.matrix, &reflections.vector);
    gsl_linalg_QR_lssolve(&matrix.matrix, &reflections.vector, &goal.vector, &trial.vector, &miss.vector);
}

/* Moves the weights towards the trial's until one reaches 0 and leaves. False if none does. */
static bool step_drops_one(struct active_set *active)
{
    double share = 1;
    size_t leaving = active->count;
    for (size_t j = 0; j < active->count; j++) {
        const double weight = active->weight[active->of[j]], reach = weight / (weight - active->trial[j]);
        if (!(active->trial[j] > 0) && !(reach > share)) {
            share = larger(0, reach);
            leaving = j;
        }
    }
    for (size_t j = 0; j < active->count; j++)
        active->weight[active->of[j]] += share * (active->trial[j] - active->weight[active->of[j]]);
    if (leaving == active->count)
        return false;
    active->weight[active->of[leaving]] = 0;
    active->of[leaving] = active->of[--active->count];
    return true;
}

double cone_nearest(const struct cone *cone, double *goal, double *weight, struct arena *arena)
{
    const struct arena_mark mark = arena_mark(arena);
    const size_t dimension = cone->dimension;
    struct active_set active = {cone,
                                arena_copy(arena, goal, dimension),
                                memset(weight, 0, cone->count * sizeof *weight),
                                goal,
                                0,
                                arena_take(arena, dimension, sizeof(size_t)),
                                arena_doubles(arena, dimension),
                                arena_doubles(arena, dimension * dimension),
                                arena_doubles(arena, dimension)};
    double length = sqrt(vector_dot(goal, goal, dimension));
    for (size_t round = 0; round < 30 * dimension && active.count < dimension && length > 1e-13; round++) {
        double steepest = 1e-9 * length;
        size_t entering = cone->count;
        for (size_t i = 0; i < cone->count; i++) {
            const double pull = weight[i] > 0 ? 0 : vector_dot(cone->vector + i * dimension, goal, dimension);
            entering = pull > steepest ? i : entering;
            steepest = larger(steepest, pull);
        }
        if (entering == cone->count)
            break;
        active.of[active.count++] = entering;
        do
            solve(&active);
        while (step_drops_one(&active) && active.count > 0);
        length = sqrt(vector_dot(goal, goal, dimension));
    }
    arena_release(arena, mark);
    return length;
}
