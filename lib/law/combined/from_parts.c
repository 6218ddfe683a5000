/* The quantiles, means and faults that a combined law takes straight from its parts. */
#include "law/combined/combined.h"

#include "num/logspace.h"
#include "num/vector.h"

static double added(const struct member *member, size_t parameter)
{
    return parameter == NO_PARAMETER ? 0 : member->coordinate[parameter];
}

/* The threshold's, the fraction's or the weight's. */
static size_t own_parameter(const struct law *law)
{
    return (law->base ? law->base : law)->parameters - 1;
}

/* Among the units that can fail. Infinite where the rest would have to fail too. */
static double cumhaz_of_uncured(double log_odds, double cumhaz)
{
    const double log_fraction = -log_one_plus_exp(-log_odds), log_cured = -log_one_plus_exp(log_odds),
                 log_cdf = log_one_minus_exp(-cumhaz) - log_fraction;
    if (log_cdf < -M_LN2)
        return -log_one_minus_exp(log_cdf);
    return cumhaz < -log_cured ? cumhaz + log_fraction - log_one_minus_exp(log_cured + cumhaz) : INFINITY;
}

bool combined_places(const struct member *member, double *values, size_t count)
{
    const struct law *law = member->law;
    if (law->combiner != COMBINE_SHIFT && law->combiner != COMBINE_CURE)
        return false;
    const struct member part = member_part(member, 0);
    const double own = member->coordinate[own_parameter(law)], stretch = added(member, law->time),
                 per_hazard = exp(-added(member, law->hazard));
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t length = block_length(first, count);
        double *batch = values + first, place[BLOCK];
        for (size_t i = 0; i < length; i++) {
            batch[i] = law->combiner == COMBINE_CURE ? cumhaz_of_uncured(own, batch[i] * per_hazard)
                                                     : batch[i] * per_hazard;
            place[i] = batch[i] < INFINITY ? batch[i] : 1;
        }
        vector_pad(place, length);
        member_places(&part, place, length);
        for (size_t i = 0; i < length; i++) {
            const double plain = law->combiner == COMBINE_SHIFT ? own + exp(place[i]) : place[i];
            batch[i] = batch[i] == INFINITY ? INFINITY
                       : law->whole_line    ? plain * exp(stretch)
                                            : plain + stretch;
        }
    }
    return true;
}

static struct jet variable(const struct member *member, size_t parameter, enum order order)
{
    struct jet jet;
    jet_constant(&jet, law_variables(member->law, order), added(member, parameter));
    if (order == WITH_DERIVATIVES && parameter != NO_PARAMETER)
        jet.part[1 + parameter] = 1;
    return jet;
}

/* On the whole's axis, and in its coordinates. */
static void mean_of_part(const struct member *member, size_t number, enum order order, struct jet *place)
{
    const struct law *law = member->law;
    const struct member part = member_part(member, number);
    struct jet own;
    member_mean_jet(&part, order, &own);
    if (law->whole_line && !part.law->whole_line)
        jet_exp(&own);
    member_lift_jet(law, number, &own, place);
}

/* From a time to its multiple by exp(factor), or from its logarithm to that of the multiple. */
static void multiply(struct jet *place, bool is_logarithm, struct jet factor)
{
    if (is_logarithm) {
        jet_add(place, 1, &factor);
        return;
    }
    jet_exp(&factor);
    jet_multiply(place, &factor);
}

static void mean_of_mixture(const struct member *member, enum order order, struct jet *place)
{
    const bool is_logarithm = !member->law->whole_line;
    struct jet share[2];
    for (size_t p = 0; p < 2; p++) {
        struct jet log_weight = variable(member, own_parameter(member->law), order);
        const double sign = p ? -1 : 1, log_odds = sign * jet_value(&log_weight);
        jet_chain(&log_weight, (struct taylor){-log_one_plus_exp(-log_odds), sign * logistic(-log_odds),
                                               -logistic(log_odds) * logistic(-log_odds)});
        mean_of_part(member, p, order, &share[p]);
        multiply(&share[p], is_logarithm, log_weight);
    }
    *place = share[0];
    if (is_logarithm)
        jet_log_add(place, &share[1]);
    else
        jet_add(place, 1, &share[1]);
}

bool combined_mean_jet(const struct member *member, enum order order, struct jet *place)
{
    const struct law *law = member->law;
    const struct jet own = variable(member, own_parameter(law), order);
    if (law->combiner == COMBINE_CURE && jet_value(&own) < COORDINATE_EDGE) {
        jet_constant(place, own.variables, INFINITY);
        return true;
    }
    if (law->combiner >= COMBINE_MIN || law->hazard != NO_PARAMETER)
        return false;
    if (law->combiner == COMBINE_MIX)
        mean_of_mixture(member, order, place);
    else
        mean_of_part(member, 0, order, place);
    if (law->combiner == COMBINE_SHIFT)
        jet_add(place, 1, &own);
    multiply(place, !law->whole_line, variable(member, law->time, order));
    return true;
}

const char *combined_fault(const struct member *member)
{
    const char *fault = NULL;
    for (size_t p = 0; p < member->law->parts && !fault; p++) {
        const struct member part = member_part(member, p);
        fault = member_lacks_cause(member, p) ? NULL : member_fault(&part);
    }
    return fault;
}
