/* Cox and Snell's (1968) residuals: each time becomes its unit's fitted cumulative hazard. Under the model
 * they are a sample from the unit exponential, censored as the lifetimes are. Under a horizon the hazard is
 * that of a unit which fails by then, so that they have none. */
#ifndef CENSOR_FIT_RESIDUALS_H
#define CENSOR_FIT_RESIDUALS_H

#include "fit/estimate.h"

/* Replaces the rows of `residuals`, in the sample's order and with its frame. The sample is the analysis's,
 * under ALL_CAUSES, or else holds that cause's rows_of_cause(). A group with no estimate keeps its times. */
void residuals_find(const struct analysis *analysis, const struct fit *fits, const struct sample *sample,
                    size_t cause, struct sample *residuals, struct arena *arena);

#endif
