#include "rival.h"

#include "num/logspace.h"
#include "num/matrix.h"
#include "num/vector.h"

#include <gsl/gsl_multimin.h>

enum { MOST_MOVES = 150, MOST_NEWTON_STEPS = 12 };

static double loglik_within_range(const struct model *model, const double *point)
{
    const double loglik = model_in_range(model, point) ? model_loglik(model, point, NULL, NULL) : NAN;
    return isfinite(loglik) ? loglik : -1e300;
}

struct walk {
    const struct model *model;
    struct rival *best;
};

static double depth(const gsl_vector *in_units, void *context)
{
    const struct walk *walk = context;
    struct rival here = {0};
    for (size_t i = 0; i < walk->model->size; i++)
        here.point[i] = gsl_vector_get(in_units, i) * walk->model->unit[i];
    here.loglik = loglik_within_range(walk->model, here.point);
    if (here.loglik > walk->best->loglik)
        *walk->best = here;
    return -here.loglik;
}

struct rival rival_search(const struct model *model, const double *near, size_t starts, struct random *random)
{
    const size_t size = model->size;
    struct rival best = {.loglik = -INFINITY};
    gsl_multimin_function function = {depth, size, &(struct walk){model, &best}};
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, size);
    for (size_t start = 0; start < starts; start++) {
        double point[MAX_PARAMETERS], step[MAX_PARAMETERS];
        for (size_t i = 0; i < size; i++) {
            point[i] = near[i] / model->unit[i] + (start ? 1.5 * random_normal(random) : 0);
            step[i] = start ? 1 : 0.3;
        }
        const gsl_vector_view points = gsl_vector_view_array(point, size),
                              steps = gsl_vector_view_array(step, size);
        int status = gsl_multimin_fminimizer_set(simplex, &function, &points.vector, &steps.vector);
        for (size_t move = 0; status == GSL_SUCCESS && move < MOST_MOVES * size && simplex->size > 1e-4;
             move++)
            status = gsl_multimin_fminimizer_iterate(simplex);
    }
    gsl_multimin_fminimizer_free(simplex);
    return best;
}

/* Curvature is measured in units, and less than this is no more than a ripple on a ridge. */
#define LEAST_CURVATURE 1e-7

/* A sharper peak is narrower than the gaps between doubles, and so is made by them. */
#define MOST_CURVATURE 1e20

bool rival_is_peak(const struct model *model, struct rival *rival)
{
    const size_t size = model->size;
    struct rival here = *rival;
    int short_steps = 0; /* the first may only have landed on a curved ridge */
    for (int count = 0; count < MOST_NEWTON_STEPS; count++) {
        double step[MAX_PARAMETERS], curvature[MAX_PARAMETERS * MAX_PARAMETERS],
            factor[MAX_PARAMETERS * MAX_PARAMETERS], length = 0;
        model_loglik(model, here.point, step, curvature);
        for (size_t i = 0; i < size; i++) {
            step[i] *= model->unit[i];
            for (size_t j = 0; j < size; j++)
                curvature[i * size + j] *= -model->unit[i] * model->unit[j];
        }
        if (vector_max(curvature, size * size) > MOST_CURVATURE ||
            !matrix_factor(size, curvature, -LEAST_CURVATURE, factor) ||
            !matrix_factor(size, curvature, 0, factor) ||
            matrix_independence(size, curvature, factor) < 1e-10)
            return false;
        matrix_solve(size, factor, step);
        for (size_t i = 0; i < size; i++) {
            here.point[i] += step[i] * model->unit[i];
            length += fabs(step[i]);
        }
        if (length < 1e-8 && matrix_form(size, curvature, step, step) < 1e-12 && ++short_steps == 2) {
            here.loglik = loglik_within_range(model, here.point);
            if (here.loglik < rival->loglik - 1e-9 * (1 + fabs(rival->loglik)))
                return false;
            *rival = here;
            return true;
        }
    }
    return false;
}
