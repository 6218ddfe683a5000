#include "num/quadrature.h"

#include "num/logspace.h"

#include <gsl/gsl_integration.h>

/* For up to 20 nodes, and for 32, GSL hands out a static table, so these allocate nothing. */
struct unit_node gauss_node(size_t i, size_t count)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    double x = 0, weight = 0;
    gsl_integration_glfixed_point(0, 1, i, &x, &weight, table);
    gsl_integration_glfixed_table_free(table);
    return (struct unit_node){x, 1 - x, weight};
}

double gauss_integral(double (*function)(double x, void *context), void *context, double from, double to,
                      size_t count)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    const double sum = gsl_integration_glfixed(&(gsl_function){function, context}, from, to, table);
    gsl_integration_glfixed_table_free(table);
    return sum;
}

struct unit_node tanh_sinh_node(size_t i, size_t count)
{
    const double step = 6.8 / (double)(count - 1), s = step * (double)i - 3.4, y = M_PI * sinh(s);
    const double p = logistic(y), q = logistic(-y);
    return (struct unit_node){p, q, step * M_PI * cosh(s) * p * q};
}
