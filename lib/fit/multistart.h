/* Searches from several starts, of which the highest is kept. */
#ifndef CENSOR_FIT_MULTISTART_H
#define CENSOR_FIT_MULTISTART_H

#include "fit/estimate.h"

#define NOISE 1e-11 /* of a log-likelihood, as a share of its size */

/* The best of the searches so far. */
struct multistart {
    struct fit *fit;
    double tolerance;
    struct optimum best, trial;
    double *best_start;
    bool *trial_edge;
    bool best_is_spike;
};

void try_start(struct multistart *multistart, const double *start, struct arena *arena);

/* Whether the best height can be had with a coefficient held at a start, as it can along a ridge. */
bool is_as_high_with(struct multistart *multistart, const double *start, size_t coefficient,
                     struct arena *arena);

/* In regression_peaks.c. Looks for the other peaks and the ridges that only a regression has. */
void try_regression_peaks(struct multistart *multistart, struct arena *arena);

#endif
