/* What draws from a law say about it. Values hold no NaN; weights are NULL for equal ones, and are
 * otherwise finite and not negative. */
#ifndef CENSOR_BAYES_SAMPLING_DRAW_SUMMARY_H
#define CENSOR_BAYES_SAMPLING_DRAW_SUMMARY_H

#include "base/memory.h"
#include "fit/result.h"
#include "interval/confidence.h"

/* Sets the estimate to the mean, `se` to the standard deviation, and the ends to the shortest interval
 * (Chen and Shao 1999) or to one with equal tails. Leaves the draws sorted, with their weights. */
void draws_summarise(double *value, double *weight, size_t count, const struct confidence *confidence,
                     bool shortest, const struct range *range, struct result *result, struct arena *arena);

/* Each draw stands at the middle of its weight, with straight lines between. NaN if nothing has weight. */
double draws_quantile(const double *sorted, const double *weight, size_t count, double p);

#endif
