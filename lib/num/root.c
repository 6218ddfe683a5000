#include "num/root.h"

#include "num/logspace.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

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
    for (int i = 0; i < 300 && status == GSL_SUCCESS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (gsl_root_test_interval(solver->x_lower, solver->x_upper, tolerance, 1e-15) == GSL_SUCCESS)
            break;
    }
    const double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}
