/* Maximum likelihood: the highest peak from several starts, or why there is none. */
#ifndef CENSOR_FIT_MAXIMUM_H
#define CENSOR_FIT_MAXIMUM_H

#include "fit/estimate.h"

/* `like` is a fit of similar data to start from, or NULL. */
void fit_maximum(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                 struct arena *arena);

/* That of every part, joined. `like` is an earlier such array, or NULL. */
struct fit *fits_by_likelihood(const struct analysis *analysis, double tolerance, const struct fit *like,
                               struct arena *arena);

/* In search_for_maximum.c. The fit of one of the law's limits. NULL if parameters are fixed or shared, or
 * vary. */
const struct fit *fit_limit(const struct model *model, size_t number, struct arena *arena);

/* fit_maximum() without what it does for causes. */
void fit_by_search(struct fit *fit, const struct model *model, double tolerance, const struct fit *like,
                   struct arena *arena);

#endif
