/* What censor-bayes and censor-predict share: the priors, the loss and the kind of interval. */
#ifndef CENSOR_CLI_PRIOR_OPTIONS_H
#define CENSOR_CLI_PRIOR_OPTIONS_H

#include "bayes/shared_work.h"
#include "cli/fitting_tool.h"

enum interval_kind { INTERVAL_HPD, INTERVAL_EQUAL };

struct posterior_options {
    struct fit_options analyser;
    struct confidence_options confidence;
    struct texts priors;
    struct loss loss;
    enum interval_kind interval;
};

/* --prior; the target is a struct posterior_options. */
extern const struct option_spec prior_specs[];

/* The field is a struct loss. */
option_reader option_loss;

/* Whether any is for a coefficient, or may be for a cause. */
bool priors_name_coefficients(const struct posterior_options *options);

/* Keeps them as the request's own. */
bool priors_of_request(const struct posterior_options *options, struct request *request, struct arena *arena,
                       struct error *error);

/* In cause_priors.c. Reads one as typed into one for each cause that it serves, in the whole's terms. */
bool priors_parse_for_causes(struct span text, const struct specification *whole, struct prior *prior,
                             size_t *count, struct error *error);

/* Those of the whole's that serve one cause, in its own terms. */
struct priors priors_of_cause(struct priors all, const struct specification *whole, size_t cause,
                              struct arena *arena);

/* An inference with no posterior yet, and the usual sampling. */
struct inference inference_of_options(const struct posterior_options *options, const struct fitting *fitting);

/* Sets up the posteriors, and tells the priors in force if any is a default. */
bool inference_prepare(struct inference *inference, const struct fitting *fitting);

#define USUAL_SAMPLING ((struct sampling){.draws = 20000, .chains = 4, .burn = 1000})

#endif
