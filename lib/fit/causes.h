/* Fits under causes of failure. One to which no failure need be put down is absent from the estimate. */
#ifndef CENSOR_FIT_CAUSES_H
#define CENSOR_FIT_CAUSES_H

#include "fit/estimate.h"

/* The part of fit_maximum() for such a model. */
void fit_causes(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                struct arena *arena);

/* Whether the likelihood is a product of one for each cause. */
bool causes_are_separate(const struct model *model);

enum absence { NONE_ABSENT, OTHER_CAUSE_ABSENT, OWN_CAUSE_ABSENT, CAUSE_UNSETTLED };

/* Of the causes that a target rests on. */
enum absence target_absence(const struct target *target, const struct fit *fit);

#endif
