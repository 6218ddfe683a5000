/* The estimators that users can name. */
#include "fit/estimators/estimator.h"

extern const struct estimator estimator_mle, estimator_em, estimator_blue, estimator_amle;

const struct estimator *const estimators[] = {&estimator_mle, &estimator_em, &estimator_blue, &estimator_amle,
                                              NULL};
