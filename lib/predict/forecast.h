/* Predictions from one sample: averaged over the posterior, or taken at the MLE. */
#ifndef CENSOR_PREDICT_FORECAST_H
#define CENSOR_PREDICT_FORECAST_H

#include "bayes/inquiry.h"
#include "predict/predictand.h"
#include "predict/survivors.h"

/* What is asked, and of whom. */
struct question {
    const struct future *future;
    size_t group;
    const struct survivors *survivors; /* NULL for new units */
};

/* Why it has no answer, or NULL. */
const char *question_fault(const struct question *question, struct arena *arena);

struct forecaster {
    const struct inquiry *inquiry; /* surveyed, unless only the MLE is used */
    size_t questions;              /* how many there will be, which decides what is worth keeping */
    const struct fit *fits;
    struct groundwork *groundwork; /* of each part */
};

struct result forecast_by_posterior(struct forecaster *forecaster, const struct question *question);
struct result forecast_by_estimate(struct forecaster *forecaster, const struct question *question);

#endif
