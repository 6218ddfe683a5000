/* Turnbull's estimate, for any rows: the survival function of highest likelihood. */
#ifndef CENSOR_NONPARAMETRIC_TURNBULL_H
#define CENSOR_NONPARAMETRIC_TURNBULL_H

#include "nonparametric/empirical.h"

/* Adds the falls. With `missed`, a left or interval row stands for failures known to have come before
 * the one seen at its upper end, and not with it. */
void turnbull(struct rows rows, bool missed, struct empirical *empirical, struct arena *arena);

#endif
