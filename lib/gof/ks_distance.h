/* The Kolmogorov-Smirnov distance. */
#ifndef CENSOR_GOF_KS_DISTANCE_H
#define CENSOR_GOF_KS_DISTANCE_H

#include "fit/fit.h"
#include "nonparametric/empirical.h"

/* The largest gap between a fitted F and its group's estimate, over the fit's groups and wherever that is
 * defined; NaN if either is missing. Under late entry both are of units that reach the estimate's origin. */
double ks_distance(const struct fit *fit, const struct empirical *empirical, struct arena *arena);

#endif
