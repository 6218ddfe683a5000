/* The one log-likelihood, for every family and kind of row. */
#ifndef CENSOR_MODEL_STRATUM_LOGLIK_H
#define CENSOR_MODEL_STRATUM_LOGLIK_H

#include "law/member.h"
#include "model/stratum.h"

void stratum_loglik(const struct stratum *stratum, const struct member *member, enum order order,
                    struct jet *sum);

/* The cumulative hazard at `from`, which may be -inf, and the logarithm of its rise from there to `to`. */
struct hazard_rise {
    struct jet before, log_rise;
};

void hazard_rise(const struct member *member, double from, double to, enum order order,
                 struct hazard_rise *rise);

void gap_add_loglik(const struct member *member, const struct gap *gap, enum order order, struct jet *sum);

/* The terms of truncation are taken off sums of their own size. Where their difference is mostly rounding, it
 * has no value. */
static inline double loglik_after_truncation(const struct stratum *stratum, double before, double after)
{
    return fabs(before) > (stratum->needs_digits ? 1e5 : 1e9) * (fabs(after) + stratum->units) ? NAN : after;
}

#endif
