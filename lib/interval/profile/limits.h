/* Intervals from the profile likelihood. */
#ifndef CENSOR_INTERVAL_PROFILE_LIMITS_H
#define CENSOR_INTERVAL_PROFILE_LIMITS_H

#include "interval/confidence.h"
#include "interval/profile/profile_end.h"

/* Where a limit lies: at the critical root of a confidence, or with none, at a given signed root. */
struct cut {
    enum side limit;
    const struct confidence *confidence;
    double root;
    struct extremes *extremes;
};

struct profile_end profile_limit(const struct fit *fit, const struct target *target, const struct cut *cut,
                                 struct arena *arena);

/* Sets one end of a result, and doubts it if that is unknown. */
void profile_report(const struct profile_end *end, const struct target *target, enum side limit,
                    struct result *result);

/* Fills in the ends of a result that has its estimate. */
void profile_interval(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                      struct result *result, struct arena *arena);

#endif
