/* Priors, losses and intervals at random, for the comparisons of Bayesian methods and forecasts. */
#ifndef CENSOR_AUDIT_PRIORS_H
#define CENSOR_AUDIT_PRIORS_H

#include "audit.h"

#include "bayes/shared_work.h"

/* With a report of the squared or absolute loss, and no posterior yet. */
struct inference trial_inference(struct trial *trial);

/* Sets up the posterior under the default priors, vague ones or firm ones. Returns them as options. */
const char *trial_posterior(struct trial *trial, struct inference *inference);

/* The same for a regression: the default priors, and half of the time normal ones on the slopes. */
const char *trial_slope_posterior(struct trial *trial, struct inference *inference);

/* The report as options. */
const char *report_options(const struct report *report, struct arena *arena);

#endif
