/* Whether a sample could have come from the plan that is claimed for it. */
#ifndef CENSOR_PLAN_CHECK_SAMPLE_H
#define CENSOR_PLAN_CHECK_SAMPLE_H

#include "plan/plan.h"
#include "sample/sample.h"

/* Checks the frame's plan. A mismatch is a usage error. */
bool plan_agrees(const struct sample *sample, struct arena *arena, struct error *error);

#endif
