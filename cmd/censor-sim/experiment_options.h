/* From the options to the experiment that they describe. */
#ifndef CENSOR_SIM_EXPERIMENT_OPTIONS_H
#define CENSOR_SIM_EXPERIMENT_OPTIONS_H

#include "plan/simulate.h"
#include "simulation.h"

struct described_experiment {
    struct experiment experiment;
    const char *model; /* as its directive has it */

    /* What the experiment points to. */
    struct law *law;
    struct plan *plan;
    struct terms *terms;
    const struct regression *regression;
    struct covariates covariates;
};

/* It starts zeroed, and is to be freed even after a fault. */
bool experiment_describe(struct described_experiment *described, const struct sim_options *options,
                         struct run *run);
void described_experiment_free(struct described_experiment *described);

#endif
