/* Intervals from the profile likelihood. The signed root is sqrt(2 * drop), positive below the estimate. */
#ifndef CENSOR_INFER_PROFILE_H
#define CENSOR_INFER_PROFILE_H

#include "infer/constrained.h"

double profile_signed_root(const struct profile *profile, double coordinate);

/* Sets a result's ends to where the signed root is `lower_root` and `upper_root`; NaN skips one. */
void profile_ends(const struct profile *profile, double lower_root, double upper_root, struct result *result);

/* Fills in the ends of a result that has its estimate. */
void profile_interval(const struct fit *fit, const struct target *target, const struct confidence *confidence,
                      struct result *result, struct arena *arena);

#endif
