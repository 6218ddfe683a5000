/* Maximum likelihood. */
#ifndef CENSOR_FIT_FIT_H
#define CENSOR_FIT_FIT_H

#include "fit/result.h"
#include "model/model.h"

struct fit {
    const struct problem *problem;
    enum flag flag; /* ok, or why there is no estimate */
    const char *reason;
    double loglik;
    double *point;
    bool *edge;         /* slots on the edge of their range, which are held for the standard errors */
    double *covariance; /* of the coordinates; 0 for those on an edge */
};

struct fit_effort {
    double tolerance;
    const struct fit *like; /* a fit of similar data to start from; may be NULL */
};

void fit_init(struct fit *fit, const struct problem *problem, struct arena *arena);
void fit_maximum(struct fit *fit, const struct problem *problem, const struct fit_effort *options,
                 struct arena *arena);

/* The fit of one of the family's limits. NULL if there is none, or if parameters are fixed or shared. */
const struct fit *fit_limit(const struct problem *problem, size_t number, struct arena *arena);

static inline void fit_refuse(struct fit *fit, enum flag flag, const char *reason)
{
    fit->flag = flag;
    fit->reason = reason;
}

/* Sets the covariance from `sign` times the matrix, an information. NaN, and false, if that is singular. */
bool fit_invert(struct fit *fit, double sign, const double *matrix, struct arena *arena);

/* The same, from the observed information at the fit's point. Sets the log-likelihood too. */
bool fit_observe(struct fit *fit, struct arena *arena);

/* A way of climbing to the maximum, to be watched: it moves `point` and returns the log-likelihood reached.
 */
typedef double ascent_method(const void *context, const struct fit *top, double *point,
                             const struct tracer *tracer, struct arena *arena);

/* Runs a method from the data's own start, or from nearer the top where that start leads to a lower peak.
 * Leaves the end point in `point`. False if the top was never reached. */
bool fit_retrace(const struct fit *top, ascent_method *method, const void *context,
                 const struct tracer *tracer, double *point, struct arena *arena);
ascent_method newton_ascent;

#endif
