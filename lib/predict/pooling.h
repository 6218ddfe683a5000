/* Among very many cohorts, one stands for all those that the posterior can barely tell from it. */
#ifndef CENSOR_PREDICT_POOLING_H
#define CENSOR_PREDICT_POOLING_H

#include "predict/lives.h"

enum { PROBES = 12 };

/* Each cohort's risk_profile at a few points from across the posterior. */
struct risk_profiles {
    struct age_cohorts cohorts;
    struct risk_profile *of;
};

struct risk_profiles risk_profiles_new(struct age_cohorts cohorts, struct arena *arena);

/* From lives that have been advanced. */
void risk_profiles_record(const struct risk_profiles *risk_profiles, size_t probe, const struct lives *lives);

/* Pools ever more loosely until no more than `wanted` are left, but never so that the logarithms of a pool's
 * rises have a standard deviation over `loosest`. They come out in order of risk. */
struct age_cohorts risk_profiles_pool(const struct risk_profiles *risk_profiles, size_t wanted,
                                      double loosest, struct arena *arena);

#endif
