/* Among very many cohorts, one stands for all those that the posterior can barely tell from it. */
#ifndef CENSOR_PREDICT_POOLING_H
#define CENSOR_PREDICT_POOLING_H

#include "predict/lives.h"

enum { PROBES = 12 };

/* Each cohort's fate at a few points from across the posterior. */
struct fates {
    struct cohorts cohorts;
    struct fate *of;
};

struct fates fates_new(struct cohorts cohorts, struct arena *arena);

/* From lives that have been advanced. */
void fates_record(const struct fates *fates, size_t probe, const struct lives *lives);

/* Pools ever more loosely until no more than `wanted` are left, but never so that the logarithms of a pool's
 * rises have a standard deviation over `loosest`. They come out in order of risk. */
struct cohorts fates_pool(const struct fates *fates, size_t wanted, double loosest, struct arena *arena);

#endif
