#include "model/stratum_loglik.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"
#include "num/quadrature.h"

/* Where ln H changes by less than this, its two ends share too many digits to subtract. */
#define NARROW 1e-3

/* Three-point Gauss-Legendre on the hazard, whose error is of the order of NARROW^6. */
static void integrate_hazard(const struct member *member, double from, double to, enum order order,
                             struct jet *log_rise)
{
    double first = 0;
    jet_constant(log_rise, law_variables(member->law, order), 0);
    for (size_t i = 0; i < 3; i++) {
        const struct unit_node node = gauss_node(i, 3);
        struct jet hazard;
        member_jet(member, LOG_HAZARD, law_axis(member->law, from + node.from_start * (to - from)), order,
                   &hazard);
        first = i == 0 ? jet_value(&hazard) : first;
        hazard.part[0] -= first;
        jet_exp(&hazard);
        jet_add(log_rise, node.weight, &hazard);
    }
    jet_log(log_rise);
    log_rise->part[0] += first + log(to - from);
}

void hazard_rise(const struct member *member, double from, double to, enum order order,
                 struct hazard_rise *rise)
{
    struct jet *before = &rise->before, *log_rise = &rise->log_rise;
    member_jet(member, LOG_CUMHAZ, law_axis(member->law, to), order, log_rise);
    if (from > -INFINITY)
        member_jet(member, LOG_CUMHAZ, law_axis(member->law, from), order, before);
    if (from == -INFINITY || jet_value(before) == -INFINITY) {
        jet_constant(before, log_rise->variables, 0);
        return;
    }
    const double drop = jet_value(before) - jet_value(log_rise);
    if (drop > -NARROW && (member->law->whole_line || to - from < 10 * NARROW * from)) {
        integrate_hazard(member, from, to, order, log_rise);
    } else if (drop == -INFINITY) {
        jet_constant(log_rise, before->variables, INFINITY);
    } else {
        struct jet share; /* ln(1 - H(from) / H(to)) */
        jet_constant(&share, before->variables, 0);
        jet_add(&share, 1, before);
        jet_add(&share, -1, log_rise);
        jet_chain(&share, log_one_minus_exp_taylor(drop));
        jet_add(log_rise, 1, &share);
    }
    jet_exp(before);
}

void gap_add_loglik(const struct member *member, const struct gap *gap, enum order order, struct jet *sum)
{
    struct hazard_rise rise;
    hazard_rise(member, gap->from, gap->to, order, &rise);
    if (gap->rates) {
        jet_chain(&rise.log_rise,
                  hypoexponential_log_kernel(gap->rate, gap->rates, jet_value(&rise.log_rise)));
        jet_add(sum, 1, &rise.log_rise);
    } else {
        jet_log_probability(&rise.log_rise);
        jet_add(sum, gap->weight, &rise.log_rise);
        jet_add(sum, -gap->weight, &rise.before);
    }
}

void stratum_loglik(const struct stratum *stratum, const struct member *member, enum order order,
                    struct jet *sum)
{
    jet_constant(sum, law_variables(member->law, order), stratum->constant);
    member_sum(member, LOG_DENSITY, &stratum->fail, sum);
    member_sum(member, LOG_SURVIVAL, &stratum->right, sum);
    if (stratum->left.count)
        member_sum(member, LOG_CDF, &stratum->left, sum);
    for (size_t i = 0; i < stratum->gaps; i++)
        gap_add_loglik(member, &stratum->gap[i], order, sum);
    if (stratum->entry.count == 0 && !stratum_has_horizon(stratum))
        return;

    const double before = jet_value(sum);
    member_sum(member, LOG_SURVIVAL, &stratum->entry, sum);
    member_sum(member, LOG_CDF, &stratum->horizon, sum);
    for (size_t i = 0; i < stratum->windows; i++)
        gap_add_loglik(member, &stratum->window[i], order, sum);
    sum->part[0] = loglik_after_truncation(stratum, before, jet_value(sum));
}
