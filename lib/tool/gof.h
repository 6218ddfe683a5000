/* censor-gof: how well each of several families fits. */
#ifndef CENSOR_TOOL_GOF_H
#define CENSOR_TOOL_GOF_H

#include "cli/analyser.h"

#define RESAMPLES_UNSAID UINT64_MAX

struct gof_options {
    struct analyser_options analyser;
    struct texts families;
    uint64_t resamples;
};

bool gof_run(struct run *run, const struct gof_options *options);

#endif
