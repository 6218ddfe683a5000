/* The product-limit estimate, for failures and survivors. */
#ifndef CENSOR_NONPARAMETRIC_KAPLAN_MEIER_H
#define CENSOR_NONPARAMETRIC_KAPLAN_MEIER_H

#include "nonparametric/empirical.h"

/* Adds the falls. With `loads`, each unit at risk counts as its system's present load, so that the
 * estimate is of a unit under a load of 1. */
void kaplan_meier(struct rows rows, const struct frame *loads, struct empirical *empirical,
                  struct arena *arena);

#endif
