/* What censor-bayes and censor-predict share: the priors, the loss and the kind of interval. */
#ifndef CENSOR_TOOL_BELIEF_H
#define CENSOR_TOOL_BELIEF_H

#include "bayes/inquiry.h"
#include "cli/analyser.h"

enum interval_kind { INTERVAL_HPD, INTERVAL_EQUAL };

struct belief_options {
    struct analyser_options analyser;
    struct confidence_options confidence;
    struct texts priors;
    struct loss loss;
    enum interval_kind interval;
};

/* --prior; the target is a struct belief_options. */
extern const struct option_spec prior_specs[];

/* The field is a struct loss. */
option_reader option_loss;

/* Keeps them as the request's own. */
bool belief_read_priors(const struct belief_options *options, struct request *request, struct arena *arena,
                        struct error *error);

/* An inquiry with no posterior yet, and the usual sampling. */
struct inquiry belief_inquiry(const struct belief_options *options, const struct study *study);

/* Surveys the posteriors, and tells the priors in force if any is a default. */
bool belief_survey(struct inquiry *inquiry, struct job *job);

#define USUAL_SAMPLING ((struct sampling){.draws = 20000, .chains = 4, .burn = 1000})

#endif
