/* The quantiles that a combined law takes straight from its parts. */
#include "law/combined/combined.h"

#include "num/logspace.h"
#include "num/vector.h"

/* Among the units that can fail. Infinite where the rest would have to fail too. */
static double cumhaz_of_uncured(double log_odds, double cumhaz)
{
    const double log_fraction = -log_one_plus_exp(-log_odds), log_cured = -log_one_plus_exp(log_odds),
                 log_cdf = log_one_minus_exp(-cumhaz) - log_fraction;
    if (log_cdf < -M_LN2)
        return -log_one_minus_exp(log_cdf);
    return cumhaz < -log_cured ? cumhaz + log_fraction - log_one_minus_exp(log_cured + cumhaz) : INFINITY;
}

bool combined_places(const struct member *member, double *values, size_t count, places_of_member *places)
{
    const struct law *law = member->law;
    if (law->combiner != COMBINE_SHIFT && law->combiner != COMBINE_CURE)
        return false;
    const struct member part = member_part(member, 0);
    const double own = member->coordinate[law_own_parameter(law)],
                 stretch = added_coordinate(member, law->time),
                 per_hazard = exp(-added_coordinate(member, law->hazard));
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t length = block_length(first, count);
        double *batch = values + first, place[BLOCK];
        for (size_t i = 0; i < length; i++) {
            batch[i] = law->combiner == COMBINE_CURE ? cumhaz_of_uncured(own, batch[i] * per_hazard)
                                                     : batch[i] * per_hazard;
            place[i] = batch[i] < INFINITY ? batch[i] : 1;
        }
        vector_pad(place, length);
        places(&part, place, length);
        for (size_t i = 0; i < length; i++) {
            const double plain = law->combiner == COMBINE_SHIFT ? own + exp(place[i]) : place[i];
            batch[i] = batch[i] == INFINITY ? INFINITY
                       : law->whole_line    ? plain * exp(stretch)
                                            : plain + stretch;
        }
    }
    return true;
}
