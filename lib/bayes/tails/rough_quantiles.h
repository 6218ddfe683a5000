/* Rough quantiles of an observable, far into both tails and in any number of dimensions. They are its
 * extremes over points along each coefficient's ridge and across it, whose shares come from Laplace's method.
 */
#ifndef CENSOR_BAYES_TAILS_ROUGH_QUANTILES_H
#define CENSOR_BAYES_TAILS_ROUGH_QUANTILES_H

#include "bayes/inquiry.h"
#include "bayes/tails/tail_points.h"

/* Decades of mass: the cut's, and those between which these can be trusted to place it. */
enum { SHORT_OF_CUT = 10, AT_CUT = 12, PAST_CUT = 15 };

struct rough_quantiles {
    /* The least and the greatest with about 10^-k of the mass beyond them, or more. */
    double coordinate[2][DECADES];
    double typical;
    int decades;      /* that were seen; the rest are carried on from them */
    bool is_reliable; /* enough were seen to carry on from, from a finite value at the only peak */
};

/* `points` has those of the observable's two parts, which may be the same. */
struct rough_quantiles rough_quantiles_of(const struct observable *observable,
                                          const struct ridge_points *const *points);

#endif
