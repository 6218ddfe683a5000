/* The Kolmogorov-Smirnov distance. */
#ifndef CENSOR_GOF_KS_DISTANCE_H
#define CENSOR_GOF_KS_DISTANCE_H

#include "law/law.h"
#include "nonparametric/empirical.h"

/* The largest gap between the law's F and the estimate, wherever that is defined; NaN if there is no
 * estimate. Under late entry both are of units that reach the estimate's origin. */
double distance_to_law(const struct empirical *empirical, const struct law *law, const double *coordinate,
                       struct arena *arena);

#endif
