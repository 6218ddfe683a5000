#include "model/likelihood.h"

#include "num/hypoexponential.h"
#include "num/logspace.h"

/* Where ln H changes by less than this, its two ends share too many digits to subtract. */
#define NARROW 1e-3

/* Three-point Gauss-Legendre on the hazard, whose error is of the order of NARROW^6. */
static void integrate_hazard(const struct law *law, const double *coordinate, double from, double to,
                             enum order order, struct jet *log_rise)
{
    static const double node[] = {0.5, 0.1127016653792583, 0.8872983346207417},
                        weight[] = {8.0 / 18, 5.0 / 18, 5.0 / 18};
    double middle = 0;
    jet_constant(log_rise, law_variables(law, order), 0);
    for (int i = 0; i < 3; i++) {
        struct jet hazard;
        law_jet(law, LOG_HAZARD, coordinate, law_axis(law, from + node[i] * (to - from)), order, &hazard);
        middle = i == 0 ? jet_value(&hazard) : middle;
        hazard.part[0] -= middle;
        jet_exp(&hazard);
        jet_add(log_rise, weight[i], &hazard);
    }
    jet_log(log_rise);
    log_rise->part[0] += middle + log(to - from);
}

void hazard_rise(const struct law *law, const double *coordinate, double from, double to, enum order order,
                 struct hazard_rise *rise)
{
    struct jet *before = &rise->before, *log_rise = &rise->log_rise;
    law_jet(law, LOG_CUMHAZ, coordinate, law_axis(law, to), order, log_rise);
    if (from > -INFINITY)
        law_jet(law, LOG_CUMHAZ, coordinate, law_axis(law, from), order, before);
    if (from == -INFINITY || jet_value(before) == -INFINITY) {
        jet_constant(before, log_rise->variables, 0);
        return;
    }
    const double drop = jet_value(before) - jet_value(log_rise);
    if (drop > -NARROW && (law->whole_line || to - from < 10 * NARROW * from)) {
        integrate_hazard(law, coordinate, from, to, order, log_rise);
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

static void add_gap(const struct law *law, const struct gap *gap, const double *coordinate, enum order order,
                    struct jet *sum)
{
    struct hazard_rise rise;
    hazard_rise(law, coordinate, gap->from, gap->to, order, &rise);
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

void likelihood_jet(const struct law *law, const struct terms *terms, const double *coordinate,
                    enum order order, struct jet *sum)
{
    jet_constant(sum, law_variables(law, order), terms->constant);
    law_sum(law, LOG_DENSITY, coordinate, &terms->fail, sum);
    law_sum(law, LOG_SURVIVAL, coordinate, &terms->right, sum);
    if (terms->left.count)
        law_sum(law, LOG_CDF, coordinate, &terms->left, sum);
    for (size_t i = 0; i < terms->gaps; i++)
        add_gap(law, &terms->gap[i], coordinate, order, sum);
    if (terms->entry.count == 0)
        return;
    /* The entry term is taken off sums of its own size. Past this, their difference is mostly rounding. */
    const double before = jet_value(sum);
    law_sum(law, LOG_SURVIVAL, coordinate, &terms->entry, sum);
    if (fabs(before) > 1e9 * (fabs(jet_value(sum)) + terms->units))
        sum->part[0] = NAN;
}
