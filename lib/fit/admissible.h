/* Any two close failures give a mixture's likelihood a peak. These rules tell an estimate from a spike. */
#ifndef CENSOR_FIT_ADMISSIBLE_H
#define CENSOR_FIT_ADMISSIBLE_H

#include "model/model.h"

/* Why a point is no estimate, or NULL. It looks at each mix and min within the law, at any depth. */
const char *inadmissible_because(const struct model *model, const double *point, struct arena *arena);

/* Whether a threshold, of any part and under any covariates, has all but reached a failure that was timed. */
bool touches_failure(const struct model *model, const double *point, size_t coefficient, struct arena *arena);

#endif
