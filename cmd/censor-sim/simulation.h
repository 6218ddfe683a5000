/* From the options to a stream of simulated samples. */
#ifndef CENSOR_SIM_SIMULATION_H
#define CENSOR_SIM_SIMULATION_H

#include "base/number_list.h"
#include "cli/covariate_options.h"
#include "cli/family_options.h"
#include "cli/seed_option.h"
#include "io/detect/layout.h"

struct rep_range {
    uint64_t first, last; /* 0 and 0 for one sample with no rep column */
};

struct sim_options {
    struct family_options family;
    struct texts parameters;
    const char *causes; /* a list; NULL unless given */
    double mask;        /* NaN unless given */
    struct number_list units, load;
    struct scheme_options scheme;
    struct reading_options covariates; /* the terms and the steps alone */
    struct at_option at;
    struct rep_range reps;
    uint64_t systems;
    struct seed seed;
};

bool sim_run(struct run *run, struct sim_options *options);

#endif
