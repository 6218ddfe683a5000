/* The options, and what is done with each kind of input. */
#ifndef CENSOR_CI_INPUTS_H
#define CENSOR_CI_INPUTS_H

#include "cli/fitting_tool.h"
#include "io/read/table_reader.h"

struct ci_options {
    struct fit_options analyser;
    struct confidence_options confidence;
    const char *methods;
    uint64_t resamples;
    enum information information;
};

/* One for each kind of input. */
bool ci_on_samples(struct run *run, const struct ci_options *options, struct input *input);

struct ranges;
bool ci_on_results(struct run *run, const struct ci_options *options, struct table_reader *reader,
                   struct ranges *ranges);
bool ci_on_draws(struct run *run, const struct ci_options *options, struct table_reader *reader,
                 struct ranges *ranges);

#endif
