/* Separation: coefficients can move for ever in a way that leaves every failure's distribution alone,
 * lengthens only survivors' lives, and shortens only those of units that were found failed. The likelihood
 * then rises to that of the units that are left. It is decided from the covariates alone, before any search
 * (Silvapulle and Burridge 1986). */
#ifndef CENSOR_FIT_SEPARATION_SEPARATION_H
#define CENSOR_FIT_SEPARATION_SEPARATION_H

#include "fit/separation/free_directions.h"
#include "model/target_quantity.h"
#include "num/cone.h"

struct separation {
    const struct model *whole;
    struct model limit;          /* with the units that are left, and the same coefficients */
    struct free_directions free; /* which those units say nothing of */
    struct cone gains;           /* along those, of the predictors that the other units push outwards */
    double *outwards; /* a change in the coefficients that moves each such predictor by 1 or more */
    bool keeps_intercepts;
    bool has_choice; /* either of two parameters could take some units out, so neither need go */
};

/* NULL if there is none. It is also found, with nothing to push outwards, where no unit lived to a step. */
const struct separation *separation_find(const struct model *model, struct arena *arena);

/* 0 if a target has a finite limit; else the infinity that its coordinate goes to, or NaN if it cannot be
 * estimated. `point` is the limit's estimate. */
double separation_limit_of(const struct separation *separation, const struct target *target,
                           const double *point, struct arena *arena);

/* A point of the whole model, so far outwards from one of the limit. */
double *separation_point(const struct separation *separation, const double *point, double distance,
                         struct arena *arena);

#endif
