/* censor-bayes: posterior estimates and credible intervals, or draws. */
#ifndef CENSOR_TOOL_BAYES_H
#define CENSOR_TOOL_BAYES_H

#include "bayes/sampled.h"
#include "tool/belief.h"

struct bayes_options {
    struct belief_options belief;
    const char *methods;
    uint64_t draws, chains, burn;
    bool print_draws;
};

bool bayes_run(struct run *run, const struct bayes_options *options);

/* Its part for --draws. */
bool bayes_write_draws(const struct study *study, const struct inquiry *inquiry,
                       const struct bayes_method *method);

#endif
