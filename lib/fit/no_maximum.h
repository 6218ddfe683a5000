/* Why a likelihood has no maximum, in words. */
#ifndef CENSOR_FIT_NO_MAXIMUM_H
#define CENSOR_FIT_NO_MAXIMUM_H

#include "model/model.h"

/* What the data alone show, or NULL. */
const char *no_maximum_in_data(const struct model *model);

/* Whether a failure at time 0 makes the likelihood infinite or 0; NULL if not. Any point will do. */
const char *no_maximum_at_zero(const struct model *model, const double *point);

/* For a search that did not end on a peak. NULL if it simply failed. */
const char *no_maximum_on_path(const struct model *model, const double *start, const struct optimum *end,
                               struct arena *arena);
const char *no_maximum_before_limit(const struct limit *limit, struct arena *arena);

/* Whether a search ended on its way to a spike. */
bool is_spike(const struct model *model, const struct optimum *end);

/* Whether a regression's threshold has come to a time by which units were found failed, so that their lives
 * must have shrunk to nothing. The model must still have any units that separation takes out. */
bool closes_on_inspection(const struct model *whole, const double *point);

/* Whether a regression's search ended where the law is so narrow that only rounding is left to fit. */
bool has_no_scatter(const struct model *model, const struct optimum *end);

#endif
