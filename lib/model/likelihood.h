/* The one log-likelihood, for every family and kind of row. */
#ifndef CENSOR_MODEL_LIKELIHOOD_H
#define CENSOR_MODEL_LIKELIHOOD_H

#include "law/law.h"
#include "model/terms.h"

void likelihood_jet(const struct law *law, const struct terms *terms, const double *coordinate,
                    enum order order, struct jet *sum);

/* The cumulative hazard at `from`, which may be -inf, and the logarithm of its rise from there to `to`. */
struct hazard_rise {
    struct jet before, log_rise;
};

void hazard_rise(const struct law *law, const double *coordinate, double from, double to, enum order order,
                 struct hazard_rise *rise);

#endif
