/* Standard errors by the missing-information principle. */
#ifndef CENSOR_FIT_ESTIMATORS_MISSING_INFORMATION_H
#define CENSOR_FIT_ESTIMATORS_MISSING_INFORMATION_H

#include "fit/estimate.h"

/* Replaces the parts' covariances, and joins them again. */
bool use_missing_information(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                             struct error *error);

#endif
