/* Where a profile is cut, by the large-sample law of its signed root. */
#ifndef CENSOR_INTERVAL_PROFILE_CRITICAL_ROOT_H
#define CENSOR_INTERVAL_PROFILE_CRITICAL_ROOT_H

#include "fit/fit.h"
#include "interval/confidence.h"

/* The signed root at the lower or the upper limit. */
double critical_root(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                     enum side limit, struct arena *arena);

#endif
