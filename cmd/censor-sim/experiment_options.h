/* From the options to the experiment that they describe. */
#ifndef CENSOR_SIM_EXPERIMENT_OPTIONS_H
#define CENSOR_SIM_EXPERIMENT_OPTIONS_H

#include "cli/cause_families.h"
#include "plan/simulate.h"
#include "simulation.h"

/* Without --causes the unit has just one. */
struct described_cause {
    const struct law *law;
    const struct regression *regression; /* may be NULL */
    size_t typed_as;                     /* its place in --causes, and so among the -p */
};

struct described_experiment {
    struct experiment experiment;
    const char *model; /* as its directive has it */
    bool must_end;     /* else units that never fail are written as survivors at the largest double */

    /* What the experiment points to. */
    struct described_cause cause[MAX_CAUSES];
    struct law *law; /* of the causes that have none of their own; may be NULL */
    struct cause_families families;
    struct plan *plan;
    struct terms *terms;
    struct covariates covariates;
};

/* It starts zeroed, and is to be freed even after a fault. */
bool experiment_describe(struct described_experiment *described, const struct sim_options *options,
                         struct run *run);
void described_experiment_free(struct described_experiment *described);

#endif
