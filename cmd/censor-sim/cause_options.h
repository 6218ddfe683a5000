/* From --causes and -d to the law of each cause. */
#ifndef CENSOR_SIM_CAUSE_OPTIONS_H
#define CENSOR_SIM_CAUSE_OPTIONS_H

#include "experiment_options.h"

/* Fills `cause`, and the frame's causes. */
bool causes_describe(struct described_experiment *described, const struct sim_options *options,
                     struct run *run);

#endif
