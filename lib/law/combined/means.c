/* The means that a combined law takes straight from its parts. */
#include "law/combined/combined.h"

#include "num/logspace.h"

static struct jet variable(const struct member *member, size_t parameter, enum order order)
{
    struct jet jet;
    jet_constant(&jet, law_variables(member->law, order), added_coordinate(member, parameter));
    if (order == WITH_DERIVATIVES && parameter != NO_PARAMETER)
        jet.part[1 + parameter] = 1;
    return jet;
}

/* On the whole's axis, and in its coordinates. */
static void mean_of_part(const struct member *member, size_t number, mean_of_member *mean, enum order order,
                         struct jet *place)
{
    const struct law *law = member->law;
    const struct member part = member_part(member, number);
    struct jet own;
    mean(&part, order, &own);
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

static void mean_of_mixture(const struct member *member, mean_of_member *mean, enum order order,
                            struct jet *place)
{
    const bool is_logarithm = !member->law->whole_line;
    struct jet share[2];
    for (size_t p = 0; p < 2; p++) {
        struct jet log_weight = variable(member, law_own_parameter(member->law), order);
        const double sign = p ? -1 : 1, log_odds = sign * jet_value(&log_weight);
        jet_chain(&log_weight, (struct taylor){-log_one_plus_exp(-log_odds), sign * logistic(-log_odds),
                                               -logistic(log_odds) * logistic(-log_odds)});
        mean_of_part(member, p, mean, order, &share[p]);
        multiply(&share[p], is_logarithm, log_weight);
    }
    *place = share[0];
    if (is_logarithm)
        jet_log_add(place, &share[1]);
    else
        jet_add(place, 1, &share[1]);
}

void combined_mean_jet(const struct member *member, mean_of_member *mean, enum order order, struct jet *place)
{
    const struct law *law = member->law;
    const struct jet own = variable(member, law_own_parameter(law), order);
    if (law->combiner == COMBINE_CURE && jet_value(&own) < COORDINATE_EDGE) {
        jet_constant(place, own.variables, INFINITY);
        return;
    }
    if (law_is_least(law) || law->hazard != NO_PARAMETER) {
        combined_mean_integral(member, order, place);
        return;
    }
    if (law->combiner == COMBINE_MIX)
        mean_of_mixture(member, mean, order, place);
    else
        mean_of_part(member, 0, mean, order, place);
    if (law->combiner == COMBINE_SHIFT)
        jet_add(place, 1, &own);
    multiply(place, !law->whole_line, variable(member, law->time, order));
}
