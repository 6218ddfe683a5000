#include "fit/estimators/unseen_lifetime.h"

#include "model/likelihood.h"
#include "num/logspace.h"

struct unit_node unit_node(size_t i, size_t count)
{
    const double step = 6.8 / (double)(count - 1), s = step * (double)i - 3.4, y = M_PI * sinh(s);
    const double p = logistic(y), q = logistic(-y);
    return (struct unit_node){p, q, step * M_PI * cosh(s) * p * q};
}

/* A short range needs only Gauss and Legendre's three points. */
static size_t short_range_nodes(double before, double rise, double *cumhaz, double *weight)
{
    const double mass = -expm1(-rise);
    for (int i = 0; i < 3; i++) {
        cumhaz[i] = before - log1p(-mass * (0.5 + (i - 1) * sqrt(0.15)));
        weight[i] = (i == 1 ? 8.0 : 5.0) / 18;
    }
    return 3;
}

size_t conditional_nodes(double before, double rise, double *cumhaz, double *weight)
{
    if (rise < 0.02 * smaller(1, before))
        return short_range_nodes(before, rise, cumhaz, weight);
    const double mass = -expm1(-rise), beyond = exp(-rise);
    for (size_t i = 0; i < CONDITIONAL_NODES; i++) {
        const struct unit_node node = unit_node(i, CONDITIONAL_NODES);
        cumhaz[i] = before - (node.from_start * mass < 0.5 ? log1p(-node.from_start * mass)
                                                           : log(beyond + node.from_end * mass));
        weight[i] = node.weight;
    }
    return CONDITIONAL_NODES;
}

struct hazard_range hazard_range(const struct inverse *model, double from, double to)
{
    const bool from_birth = from <= (model->law->whole_line ? -INFINITY : 0);
    if (to == INFINITY)
        return (struct hazard_range){
            from_birth ? 0 : -law_value(model->law, LOG_SURVIVAL, model->coordinate, from), INFINITY};
    struct hazard_rise rise;
    hazard_rise(model->law, model->coordinate, from_birth ? -INFINITY : from, to, VALUE_ONLY, &rise);
    return (struct hazard_range){jet_value(&rise.before), exp(jet_value(&rise.log_rise))};
}
