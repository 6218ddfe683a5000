/* The seed of a tool that writes random samples. */
#ifndef CENSOR_CLI_SEED_OPTION_H
#define CENSOR_CLI_SEED_OPTION_H

#include "cli/tool_run.h"

struct seed {
    uint64_t value;
    bool given;
    char text[NUMBER_ROOM];
};

/* The target is a struct seed. */
extern const struct option_spec fresh_seed_specs[];

/* Picks one unless it was given, and tells it where the output will not. */
void seed_settle(struct seed *seed, struct run *run);

#endif
