/* The law of a function of several variables. The function takes the place of one of them, which is solved
 * for at each node. */
#ifndef CENSOR_BAYES_QUADRATURE_CHANGE_OF_VARIABLE_H
#define CENSOR_BAYES_QUADRATURE_CHANGE_OF_VARIABLE_H

#include "bayes/quadrature/marginal.h"

struct derived {
    const struct joint_density *joint;
    double log_mass; /* of the joint density */
    /* A coordinate on `range`. The gradient may be NULL. */
    double (*coordinate)(const void *context, const double *point, double *gradient);
    const void *context;
    struct range range;
    const bool *is_preferred; /* the variables that should be tried first */
    bool may_be_infinite;     /* the coordinate, at some points */
};

/* False if no change of variable accounts for all the mass, as when the function turns back on itself. */
bool derived_marginal(const struct derived *derived, const struct loss *loss, struct marginal *marginal,
                      struct arena *arena);

/* The variable along which the function changes most at the centre; the first if it does not change. */
size_t derived_steepest(const struct derived *derived);

#endif
