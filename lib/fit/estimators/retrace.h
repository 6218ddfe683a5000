/* Climbing again to a maximum that is known, by a method whose iterations are to be seen. */
#ifndef CENSOR_FIT_ESTIMATORS_RETRACE_H
#define CENSOR_FIT_ESTIMATORS_RETRACE_H

#include "fit/fit.h"

/* Moves `point`, and returns the log-likelihood reached. */
typedef double ascent_method(const void *context, const struct fit *top, double *point,
                             const struct tracer *tracer, struct arena *arena);

/* Runs a method from the data's own start, or from nearer the top where that start leads to a lower peak.
 * Leaves the end point in `point`. False if the top was never reached. */
bool fit_retrace(const struct fit *top, ascent_method *method, const void *context,
                 const struct tracer *tracer, double *point, struct arena *arena);

#endif
