/* How well chains have mixed (Gelman and others 2013, Bayesian Data Analysis, 11.4 and 11.5). */
#ifndef CENSOR_BAYES_SAMPLING_CHAIN_DIAGNOSTICS_H
#define CENSOR_BAYES_SAMPLING_CHAIN_DIAGNOSTICS_H

#include "base/memory.h"
#include "fit/result.h"

/* Where a chain's draws begin, if the earlier chains have any that are left over. */
static inline size_t chain_start(size_t count, size_t chains, size_t chain)
{
    return chain * (count / chains) + (chain < count % chains ? chain : count % chains);
}

/* Sets split R-hat and the effective size; they stay NaN if the chains are too short. */
void mixing_of_chains(const double *value, size_t count, size_t chains, struct result *result,
                      struct arena *arena);

#endif
