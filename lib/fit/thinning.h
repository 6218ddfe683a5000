/* A large sample in outline, on which many starts can be afforded. */
#ifndef CENSOR_FIT_THINNING_H
#define CENSOR_FIT_THINNING_H

#include "model/model.h"

/* The same coefficients and about the same likelihood, from fewer rows. NULL if that would save little. */
const struct model *model_thinned(const struct model *model, struct arena *arena);

#endif
