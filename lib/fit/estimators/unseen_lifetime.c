#include "fit/estimators/unseen_lifetime.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "num/quadrature.h"

/* A short range needs only Gauss and Legendre's three points. */
static size_t short_range_nodes(double before, double rise, double *cumhaz, double *weight)
{
    const double mass = -expm1(-rise);
    for (size_t i = 0; i < 3; i++) {
        const struct unit_node node = gauss_node(i, 3);
        cumhaz[i] = before - log1p(-mass * node.from_start);
        weight[i] = node.weight;
    }
    return 3;
}

size_t conditional_nodes(double before, double rise, double *cumhaz, double *weight)
{
    if (rise < 0.02 * smaller(1, before))
        return short_range_nodes(before, rise, cumhaz, weight);
    const double mass = -expm1(-rise), beyond = exp(-rise);
    for (size_t i = 0; i < CONDITIONAL_NODES; i++) {
        const struct unit_node node = tanh_sinh_node(i, CONDITIONAL_NODES);
        cumhaz[i] = before - (node.from_start * mass < 0.5 ? log1p(-node.from_start * mass)
                                                           : log(beyond + node.from_end * mass));
        weight[i] = node.weight;
    }
    return CONDITIONAL_NODES;
}

struct hazard_range hazard_range(const struct member *member, double from, double to)
{
    const bool from_birth = from <= (member->law->whole_line ? -INFINITY : 0);
    if (to == INFINITY)
        return (struct hazard_range){from_birth ? 0 : -member_value(member, LOG_SURVIVAL, from), INFINITY};
    struct hazard_rise rise;
    hazard_rise(member, from_birth ? -INFINITY : from, to, VALUE_ONLY, &rise);
    return (struct hazard_range){jet_value(&rise.before), exp(jet_value(&rise.log_rise))};
}
