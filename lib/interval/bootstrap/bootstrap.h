/* Bootstrap intervals from resamples at the estimate. One set of resamples serves every method and target. */
#ifndef CENSOR_INTERVAL_BOOTSTRAP_BOOTSTRAP_H
#define CENSOR_INTERVAL_BOOTSTRAP_BOOTSTRAP_H

#include "base/parallel.h"
#include "fit/analysis.h"

enum pivot { PIVOT_ESTIMATE, PIVOT_STUDENTISED, PIVOTS };

struct bootstrap {
    const struct analysis *analysis;
    const struct fit *fits;
    struct targets targets;
    bool wanted[PIVOTS];
    bool missing_information;
    size_t count;
    uint64_t key;

    /* Filled by bootstrap_run. */
    bool ran;
    double *value[PIVOTS]; /* `count` for each target; NaN where a resample gave none */
    struct spread_estimate *original;
    size_t failed;
};

bool bootstrap_run(struct bootstrap *bootstrap, const struct threads *threads, struct arena *arena,
                   struct error *error);

/* Fills in the ends of a result that has its estimate. */
void bootstrap_interval(const struct bootstrap *bootstrap, enum pivot pivot, size_t target,
                        const struct confidence *confidence, struct result *result, struct arena *arena);

#endif
