#include "fit/estimators/unseen_lifetime.h"

#include "model/stratum_loglik.h"
#include "num/logspace.h"
#include "num/quadrature.h"

size_t conditional_nodes(double before, double rise, double *cumhaz, double *weight)
{
    const bool is_short = rise < 0.02 * smaller(1, before); /* so Gauss and Legendre's three points will do */
    const size_t nodes = is_short ? 3 : CONDITIONAL_NODES;
    const double mass = -expm1(-rise), beyond = exp(-rise);
    for (size_t i = 0; i < nodes; i++) {
        const struct unit_node node = is_short ? gauss_node(i, nodes) : tanh_sinh_node(i, nodes);
        cumhaz[i] = before - (node.from_start * mass < 0.5 ? log1p(-node.from_start * mass)
                                                           : log(beyond + node.from_end * mass));
        weight[i] = node.weight;
    }
    return nodes;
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
