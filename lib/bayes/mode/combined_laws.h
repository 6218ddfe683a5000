/* What a combined law does to a posterior where no ridge from the mode leads. */
#ifndef CENSOR_BAYES_MODE_COMBINED_LAWS_H
#define CENSOR_BAYES_MODE_COMBINED_LAWS_H

#include "bayes/posterior.h"

/* Whether some mix or min has a free parameter. */
bool model_has_pair(const struct model *model);

/* Each gives a reason, or NULL. The last two need the mode and the far points. */
const char *improper_for_part(const struct posterior *posterior, struct arena *arena);
const char *improper_at_threshold(const struct posterior *posterior, struct arena *arena);
const char *doubt_at_threshold(const struct posterior *posterior);

/* Turns a start into its like with two parts of one family exchanged. False past the last such pair. */
bool exchange_twins(const struct model *model, size_t number, double *point);

#endif
