/* censor-ci: intervals, from samples, from results or from draws. */
#ifndef CENSOR_TOOL_CI_H
#define CENSOR_TOOL_CI_H

#include "io/table_reader.h"
#include "tool/mle.h"

struct ci_options {
    struct analyser_options analyser;
    struct confidence_options confidence;
    const char *methods;
    uint64_t resamples;
    enum information information;
};

bool ci_run(struct run *run, const struct ci_options *options);

/* Its parts, one for each kind of input. */
bool ci_on_samples(struct run *run, const struct ci_options *options, struct input *input);

struct ranges;
bool ci_on_results(struct run *run, const struct ci_options *options, struct table_reader *reader,
                   struct ranges *ranges);
bool ci_on_draws(struct run *run, const struct ci_options *options, struct table_reader *reader,
                 struct ranges *ranges);

/* The name of each of interval_methods, for choose_methods(). */
const char *interval_method_name(size_t i);

#endif
