/* Whether draws can be trusted: how well chains have mixed, and how even importance weights are. */
#ifndef CENSOR_BAYES_SAMPLING_DIAGNOSTICS_H
#define CENSOR_BAYES_SAMPLING_DIAGNOSTICS_H

#include "base/memory.h"
#include "fit/result.h"

#define FEWEST_EFFECTIVE 400

/* Where a chain's draws begin, if the earlier chains have any that are left over. */
static inline size_t chain_start(size_t count, size_t chains, size_t chain)
{
    return chain * (count / chains) + (chain < count % chains ? chain : count % chains);
}

/* Sets split R-hat and the effective size, unless the chains are too short, and flags the result by them. */
void chains_judge(const double *value, size_t count, size_t chains, struct result *result,
                  struct arena *arena);

/* Sets Kish's effective size, and flags the result if that is low or the weights have too heavy a tail. */
void weights_judge(const double *weight, size_t count, struct result *result, struct arena *arena);

/* The shape of a generalised Pareto law fitted to the largest (Vehtari and others 2024, "Pareto smoothed
 * importance sampling"). NaN if they are too few, or tied. */
double weights_pareto_k(const double *weight, size_t count, struct arena *arena);

#endif
