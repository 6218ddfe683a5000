/* The mean lifetime, by formula where the family has one and else by quadrature. */
#ifndef CENSOR_LAW_MEAN_H
#define CENSOR_LAW_MEAN_H

#include "law/law.h"

/* As a place on the axis; infinite where the mean is. */
void law_mean_jet(const struct law *law, const double *coordinate, enum order order, struct jet *place);

#endif
