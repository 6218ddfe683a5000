/* censor-predict: future failures, with prediction intervals. */
#ifndef CENSOR_TOOL_PREDICT_H
#define CENSOR_TOOL_PREDICT_H

#include "tool/belief.h"

struct predict_options {
    struct belief_options belief;
    const char *methods;
};

bool predict_run(struct run *run, const struct predict_options *options);

#endif
