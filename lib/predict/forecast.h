/* Predictions from one sample: averaged over the posterior, or taken at the MLE. */
#ifndef CENSOR_PREDICT_FORECAST_H
#define CENSOR_PREDICT_FORECAST_H

#include "bayes/shared_work.h"
#include "predict/predictand.h"

struct forecaster {
    const struct inference *inference; /* with its posteriors, unless only the MLE is used */
    size_t questions;                  /* how many there will be, which decides what is worth keeping */
    const struct fit *fits;
    bool fell_back; /* on a chain, as a quadrature would have taken too long, or did not settle */
};

struct result forecast_by_posterior(struct forecaster *forecaster, const struct question *question);
struct result forecast_by_estimate(struct forecaster *forecaster, const struct question *question);

#endif
