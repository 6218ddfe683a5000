/* The methods of point estimation. Each is one file, and a row in table.c. */
#ifndef CENSOR_FIT_ESTIMATORS_ESTIMATOR_H
#define CENSOR_FIT_ESTIMATORS_ESTIMATOR_H

#include "fit/estimate.h"

struct estimator {
    const char *name;
    /* Fills one fit for each part of the analysis: fit_init(), then its point and fit_observe(), or else
     * fit_refuse(). A sample that the method does not suit is a usage error. */
    bool (*estimate)(const struct analysis *analysis, struct fit *fits, struct arena *arena,
                     struct error *error);
    /* Reports the iterations that lead to a part's maximum. NULL for a method that has none. */
    void (*trace)(const struct analysis *analysis, size_t part, const struct fit *top,
                  const struct tracer *tracer, struct arena *arena);
    /* A usage error unless the method serves this law. May be NULL. */
    bool (*suits)(const char *name, const struct law *law, struct error *error);
    bool takes_any_model; /* covariates, causes and horizons too */
};

/* Ends with NULL. */
extern const struct estimator *const estimators[];

/* Moves `point`, and returns the log-likelihood reached. */
typedef double ascent_method(const void *context, const struct fit *top, double *point,
                             const struct tracer *tracer, struct arena *arena);

/* Runs a method from the data's own start, or from nearer the top where that start leads to a lower peak.
 * Returns the end point, or NULL if the top was never reached. */
double *fit_retrace(const struct fit *top, ascent_method *method, const void *context,
                    const struct tracer *tracer, struct arena *arena);

#endif
