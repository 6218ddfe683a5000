/* An estimate of a model's coefficients, by any method, and what it says of a target. */
#ifndef CENSOR_FIT_ESTIMATE_H
#define CENSOR_FIT_ESTIMATE_H

#include "fit/result.h"
#include "model/parts_and_targets.h"

struct fit {
    const struct model *model;
    enum flag flag; /* ok, or why there is no estimate */
    const char *reason;
    double loglik;
    double *point;
    bool *edge;         /* coefficients on the edge of their range, which are held for the standard errors */
    double *covariance; /* 0 for those on an edge */
    const struct separation *separation; /* if there is one, the model is its limit */
    const uint32_t *unsettled; /* by row, a bit for each cause with no estimate, if others have; else NULL */
};

void fit_init(struct fit *fit, const struct model *model, struct arena *arena);

static inline void fit_refuse(struct fit *fit, enum flag flag, const char *reason)
{
    fit->flag = flag;
    fit->reason = reason;
}

/* Sets the covariance from `sign` times the matrix, an information. NaN, and false, if that is singular. */
bool fit_invert(struct fit *fit, double sign, const double *matrix, struct arena *arena);

/* The same, from the observed information at the fit's point. Sets the log-likelihood too. */
bool fit_observe(struct fit *fit, struct arena *arena);

/* Room for a fit of each of the analysis's models. */
struct fit *fits_new(const struct analysis *analysis, struct arena *arena);

/* Makes the whole model's fit from those of its parts, where a contrast may need it. */
void fits_join(const struct analysis *analysis, struct fit *fits, struct arena *arena);

/* A point of the fit's model as one that units can be drawn from: under separation, as good as at the limit.
 */
const double *fit_far_point(const struct fit *fit, const double *point, struct arena *arena);

/* 0, unless separation takes a target to an infinity, or with NaN, leaves it no estimate. */
double fit_runaway(const struct fit *fit, const struct target *target, struct arena *arena);

/* The whole model's far point. */
double *fits_point(const struct analysis *analysis, const struct fit *fits, struct arena *arena);

/* One group's fitted distribution. */
struct member fits_member(const struct analysis *analysis, const struct fit *fits, size_t group);

/* A target's coordinate with its standard error, by the delta method. */
struct estimate {
    double coordinate, se;
    bool on_edge;
};

struct estimate target_estimate(const struct target *target, const struct fit *fit, struct arena *arena);

/* The same as the user sees it, from the fits of all parts. */
struct result target_result(const struct target *target, const struct fit *fits, struct arena *arena);

#endif
