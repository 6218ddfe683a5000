/* The predictive law of the number of survivors that fail within a horizon. */
#ifndef CENSOR_PREDICT_PREDICT_COUNT_H
#define CENSOR_PREDICT_PREDICT_COUNT_H

#include "bayes/loss.h"
#include "predict/failure_count.h"
#include "predict/weighted_members.h"

/* The posterior as nodes that are close enough for the number's law to pass smoothly from one to the next. */
struct mixture how_many_mixture(const struct exposure *exposure, const struct posterior *posterior,
                                size_t row, struct arena *arena);

/* Sets each member's mean in `means`, unless that is NULL. */
struct result how_many(struct exposure *exposure, const struct mixture *mixture, const struct report *report,
                       double *means, struct arena *arena);

#endif
