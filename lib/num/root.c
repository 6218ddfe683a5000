#include "num/root.h"

#include "num/logspace.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum { MOST_NEWTON_STEPS = 60 };

struct bounded {
    scalar_function *function;
    void *context;
};

/* GSL gives up on an infinite value. */
static double bounded_value(double x, void *bounded)
{
    const struct bounded *inner = bounded;
    const double value = inner->function(x, inner->context);
    return isinf(value) ? copysign(1e100, value) : value;
}

double root_between(scalar_function *function, void *context, double low, double high, double tolerance)
{
    struct bounded bounded = {function, context};
    gsl_function wrapped = {bounded_value, &bounded};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (!solver)
        return NAN;
    int status = gsl_root_fsolver_set(solver, &wrapped, smaller(low, high), larger(low, high));
    for (int i = 0; i < MOST_ROOT_STEPS && status == GSL_SUCCESS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (gsl_root_test_interval(solver->x_lower, solver->x_upper, tolerance, 1e-15) == GSL_SUCCESS)
            break;
    }
    const double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

struct root_search root_search_new(double low, double high, double farthest)
{
    return (struct root_search){low, high, farthest, .tolerance = 1e-7, .reach = 1, .last_step = INFINITY};
}

static double bisect_or_widen(struct root_search *search, double x, bool upwards)
{
    if (isfinite(search->low) && isfinite(search->high))
        return search->low / 2 + search->high / 2;
    search->reach *= search->reach < 64 ? 2 : 16;
    return upwards ? x + search->reach : x - search->reach;
}

double root_search_next(struct root_search *search, double x, double miss, double slope)
{
    if (isnan(miss) && !search->seen[0] && !search->seen[1]) { /* look ever further to each side in turn */
        search->reach *= 2;
        search->done = search->reach > search->farthest;
        return search->done ? NAN : x > 0 ? -search->reach : search->reach;
    }
    /* Where the function overflows, the answer lies towards the places where it did not. */
    const bool upwards = isnan(miss) ? search->seen[0] : miss > 0;
    search->seen[upwards] = search->seen[upwards] || !isnan(miss);
    *(upwards ? &search->low : &search->high) = x;
    const double step = miss / slope;
    if (fabs(miss) < search->tolerance && fabs(step) < search->tolerance * (1 + fabs(x))) {
        search->done = true;
        return x + step;
    }
    double next = x + step;
    const double width = search->high - search->low;
    /* Where the function is itself an exponential, or is level from rounding, Newton's steps are all of one
     * small size. */
    const bool crawls =
        (fabs(miss) > 10 && step / search->last_step > 0.9) || ++search->steps > MOST_NEWTON_STEPS;
    search->last_step = step;
    if (!(next > search->low && next < search->high) || crawls ||
        fabs(step) > (isfinite(width) ? 0.75 * width : 4 * search->reach))
        next = bisect_or_widen(search, x, upwards);
    search->done = !(next > search->low && next < search->high) || fabs(next) > search->farthest;
    return fabs(next) > search->farthest ? copysign(INFINITY, next) : next;
}
