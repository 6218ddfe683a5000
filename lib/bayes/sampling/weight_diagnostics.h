/* Whether importance weights can be trusted. They are finite and not negative. */
#ifndef CENSOR_BAYES_SAMPLING_WEIGHT_DIAGNOSTICS_H
#define CENSOR_BAYES_SAMPLING_WEIGHT_DIAGNOSTICS_H

#include "base/memory.h"
#include "fit/result.h"

#define FEWEST_EFFECTIVE 400

/* The shape of a generalised Pareto law fitted to the largest (Vehtari and others 2024, "Pareto smoothed
 * importance sampling"). NaN if they are too few, or tied. */
double weights_pareto_k(const double *weight, size_t count, struct arena *arena);

/* Sets Kish's effective size, and flags the result if that is low or the weights have too heavy a tail. */
void weights_judge(const double *weight, size_t count, struct result *result, struct arena *arena);

#endif
