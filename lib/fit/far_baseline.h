/* The hazard has no intercept, so terms that are far from 0 put the units far out in the family's late tail.
 * Most families' derivatives cancel there. */
#ifndef CENSOR_FIT_FAR_BASELINE_H
#define CENSOR_FIT_FAR_BASELINE_H

#include "fit/estimate.h"

/* Doubts a fit that has lost its digits that way, and a verdict that there is none. */
void judge_far_baseline(struct fit *fit, struct arena *arena);

#endif
