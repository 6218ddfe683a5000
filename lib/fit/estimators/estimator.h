/* The methods of point estimation. */
#ifndef CENSOR_FIT_ESTIMATORS_ESTIMATOR_H
#define CENSOR_FIT_ESTIMATORS_ESTIMATOR_H

#include "fit/analysis.h"

struct estimator {
    const char *name;
    bool needs_linear_cumhaz;
    /* Fills one fit for each part of the analysis. A sample that the method does not suit is a usage error.
     */
    bool (*estimate)(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error);
    /* Reports the iterations that lead to a part's maximum. NULL for a method that has none. */
    void (*trace)(const struct analysis *analysis, size_t part, const struct fit *top,
                  const struct tracer *tracer, struct arena *arena);
};

/* Ends with NULL. */
extern const struct estimator *const estimators[];

extern const struct estimator estimator_mle, estimator_em, estimator_blue, estimator_amle;

/* For the methods of the exponential families; a usage error for any other. */
bool require_linear_cumhaz(const char *method, const struct law *law, struct error *error);

/* Replaces the covariances by the inverse of the missing-information matrix. */
bool use_missing_information(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                             struct error *error);

#endif
