/* censor-apply: a plan run on real lifetimes, and users' files as sample streams. */
#ifndef CENSOR_TOOL_APPLY_H
#define CENSOR_TOOL_APPLY_H

#include "cli/samples.h"
#include "cli/seed.h"

struct apply_options {
    const char *scheme;
    struct list units;
    struct seed seed;
    struct reading_options reading;
};

bool apply_run(struct run *run, struct apply_options *options);

#endif
