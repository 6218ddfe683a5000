/* Samples like one in hand, each refitted, for the bootstrap and for tests of fit. */
#ifndef CENSOR_INFER_RESAMPLE_H
#define CENSOR_INFER_RESAMPLE_H

#include "base/parallel.h"
#include "infer/analysis.h"

struct resampling {
    const struct analysis *analysis;
    const struct fit *fits;
    size_t count;
    uint64_t key;
    /* Called once for each resample, on any thread. */
    void (*record)(void *recorder, size_t number, const struct analysis *analysis, const struct fit *fits,
                   struct arena *arena);
    void *recorder;
};

/* Draws from the fitted model under the sample's plan, which needs every fit to have an estimate.
 * With no known plan, reweights the units instead (Xu and others 2020). */
bool resample(const struct resampling *resampling, const struct crew *crew, struct arena *arena,
              struct error *error);

#endif
