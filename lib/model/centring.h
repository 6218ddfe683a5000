/* Where a sample's regressors are measured from, and in what steps, so that their units and origins do not
 * matter. */
#ifndef CENSOR_MODEL_CENTRING_H
#define CENSOR_MODEL_CENTRING_H

#include "model/regression.h"
#include "model/specification.h"
#include "model/stratum.h"

/* Each array has a run for each slope, with a place for each group. */
struct centring {
    size_t groups;
    double *centre;  /* taken off the regressor, where an intercept can make up for it; else 0 */
    double *typical; /* what is then left of its mean among the failures */
    double *spread;  /* its standard deviation, over the groups that share the slope; 1 for an indicator */
    double *unit;    /* 1 over the part of that which the other regressors leave unexplained */
};

/* Terms that are constant or collinear are a fault of the data. */
bool centring_find(struct centring *centring, const struct specification *specification,
                   const struct covariates *covariates, const struct stratum *stratum, size_t groups,
                   struct arena *arena, struct error *error);

#endif
