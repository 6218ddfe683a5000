/* What the sampling methods share: from the parts' draws to results. */
#ifndef CENSOR_BAYES_SAMPLING_RESULTS_FROM_DRAWS_H
#define CENSOR_BAYES_SAMPLING_RESULTS_FROM_DRAWS_H

#include "bayes/tails/tail_check.h"

/* The observable at draw i. */
double sampled_coordinate(const struct observable *observable, size_t i);

/* From the observable's coordinate at each draw, which it overwrites. */
struct result sampled_result(const struct observable *observable, const struct tail_check *tails,
                             double *coordinate);

/* The same for a target. It draws for any part that has no draws yet. */
struct result sampled_estimate(const struct observable *observable, draw_function *draw);

#endif
