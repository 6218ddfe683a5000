/* Samples like one in hand, for the bootstrap and for tests of fit. */
#ifndef CENSOR_INTERVAL_BOOTSTRAP_RESAMPLE_H
#define CENSOR_INTERVAL_BOOTSTRAP_RESAMPLE_H

#include "base/parallel.h"
#include "fit/estimate.h"
#include "interval/confidence.h"

struct resampling {
    const struct analysis *analysis;
    const double *point; /* of the whole model, to draw from */
    size_t count;
    uint64_t key;
    /* Called once for each resample, on any thread. */
    void (*record)(void *recorder, size_t number, const struct analysis *analysis, struct arena *arena);
    void *recorder;
};

/* A plan can be repeated only if every fit has an estimate. */
bool resample_is_possible(const struct analysis *analysis, const struct fit *fits);

/* Doubts an interval for which too few of the resamples were of use. None are drawn where that is not
 * possible. */
void resample_doubt(size_t used, size_t drawn, const struct confidence *confidence, struct result *result);

/* Draws from the fitted model under the sample's plan.
 * With no known plan, reweights the units instead (Xu and others 2020). */
bool resample(const struct resampling *resampling, const struct threads *threads, struct arena *arena,
              struct error *error);

#endif
