/* Cox and Snell's (1968) residuals: each time becomes its unit's fitted cumulative hazard. Under the model
 * they are a sample from the unit exponential, censored as the lifetimes are. */
#ifndef CENSOR_FIT_RESIDUALS_H
#define CENSOR_FIT_RESIDUALS_H

#include "fit/estimate.h"

/* Replaces the rows of `residuals`, in the sample's order and with its frame. A group with no estimate keeps
 * its times. */
void residuals_find(const struct analysis *analysis, const struct fit *fits, struct sample *residuals,
                    struct arena *arena);

#endif
